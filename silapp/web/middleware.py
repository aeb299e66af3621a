"""What holds for every request, whichever view it is for."""

import uuid
from collections.abc import Callable

from django.core.exceptions import ObjectDoesNotExist
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from silapp.api.problems import is_for_api, problem
from silapp.calc.characters import in_typed_order
from silapp.history.models import Entry
from silapp.web.request_sizes import MEGABYTE, limit_mb

Handler = Callable[[HttpRequest], HttpResponse]

# No inline script or style, so text that slipped into a page could still do nothing.
CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "frame-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
PROTECTIVE_HEADERS = {
    "Content-Security-Policy": CONTENT_POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=(), payment=(), usb=()",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    # The Back button must never show an old SIL as if it were current.
    "Cache-Control": "no-store",
}


def protective_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        for name, value in PROTECTIVE_HEADERS.items():
            response.setdefault(name, value)
        return response

    return middleware


def bounded_requests(get_response: Handler) -> Handler:
    """Refuses by the stated length, before the check of a form's CSRF token reads the whole body."""

    def middleware(request: HttpRequest) -> HttpResponse:
        stated = request.META.get("CONTENT_LENGTH") or ""
        size, kind = int(stated) if stated.isdecimal() else 0, request.content_type or ""
        if size <= limit_mb(request.path, kind, has_login=False) * MEGABYTE:
            return get_response(request)
        limit = limit_mb(request.path, kind, has_login=request.user.is_authenticated)
        if size <= limit * MEGABYTE:
            return get_response(request)
        reason = _("What was sent is larger than %(limit)d MB, so nothing has been saved.") % {"limit": limit}
        if is_for_api(request):
            return problem(413, reason)
        return render(request, "too_large.html", {"reason": reason}, status=413)

    return middleware


def readable_pages(get_response: Handler) -> Handler:
    """No page is blank, and none shows a text backwards, however that got into the record."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.streaming or not response.get("Content-Type", "").startswith("text/html"):
            return response
        is_button = response.status_code == 405 and request.method == "GET" and not is_for_api(request)
        response.content = in_typed_order(render_to_string("405.html", request=request) if is_button else response.text)
        return response

    return middleware


class DeletedMeanwhile:
    """A view finds a row, someone deletes it, and the view reads on. That is a 404, and no fault of the program."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> None:
        if isinstance(error, LookupError | ObjectDoesNotExist) and any(map(_is_deleted, _records_named(request))):
            raise Http404 from error


def _records_named(request: HttpRequest) -> list[uuid.UUID]:
    arguments = request.resolver_match.kwargs.values() if request.resolver_match else ()
    study = getattr(request, "study", None)
    return [value for value in (*arguments, study and study.id) if isinstance(value, uuid.UUID)]


def _is_deleted(record: uuid.UUID) -> bool:
    last = Entry.objects.filter(object_id=record).order_by("id").last()
    return last is not None and last.action == Entry.Action.DELETE
