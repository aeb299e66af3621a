import sys

from django.db import InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string


def typed_texts(request: HttpRequest) -> list[str]:
    """What a form that cannot be saved had in it. It is shown, so that it can be copied."""
    return [
        value
        for name, values in request.POST.lists()
        for value in values
        if value.strip() and "password" not in name and name not in ("csrfmiddlewaretoken", "seen")
    ]


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """A form from before the last login."""
    response = render(request, "stale_form.html", status=403)
    response["X-Silapp-Login"] = "needed"
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    """503 while the database is away, which tells a worksheet to keep its edits and try again."""
    is_away = isinstance(sys.exc_info()[1], OperationalError | InterfaceError)
    if is_away:
        connection.close()
    return HttpResponse(render_to_string("500.html", {"is_away": is_away}), status=503 if is_away else 500)
