"""The product's settings and routes, plus a bare view to compare a cell save with."""

from typing import Any

from silapp.settings import *  # noqa: F403

ROOT_URLCONF = __name__


def _bare(request: Any, row: str) -> Any:
    from django.http import JsonResponse

    from hazop.models import Scenario

    return JsonResponse({"updated": Scenario.objects.filter(id=row).update(comment=request.body.decode())})


def __getattr__(name: str) -> Any:
    """The routes can be imported only once these settings have been read."""
    if name != "urlpatterns":
        raise AttributeError(name)
    from django.urls import path

    from silapp.urls import urlpatterns

    return [path("bare/<row>/", _bare), *urlpatterns]
