from importlib.util import find_spec

from django.urls import include, path

from silapp import SHEET_APPS

# Routes are tried in order, and nearly all requests are for a sheet.
_SHARED_APPS = [f"silapp.{app}" for app in ("sheets", "web", "accounts", "plants", "studies", "jobs", "records")]
_EVIDENCE_APPS = [f"silapp.{app}" for app in ("history", "comparing", "tracing", "reviews")]

urlpatterns = [
    path("", include(f"{app}.urls"))
    for app in (*_SHARED_APPS, *_EVIDENCE_APPS, "silapp.office", "silapp.exchange", "silapp.api", *SHEET_APPS)
    if find_spec(f"{app}.urls")
]
handler500 = "silapp.web.errors.server_error"
