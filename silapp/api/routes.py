"""Gathers the routers, and gives every error the same shape."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError

from silapp import SHEET_APPS
from silapp.api import actions, calculations, plants, shapes, studies
from silapp.api.access import Bearer
from silapp.calc.messages import Refusal
from silapp.web.wording import say

ROOT = "api/v1/"

api = NinjaAPI(
    title="silapp",
    version="1",
    description="Send a token as `Authorization: Bearer TOKEN`. It has the roles of the user who made it.",
    auth=Bearer(),
    urls_namespace="api",
    openapi_url=None,
    docs_url=None,
)

for _module in (plants, studies, actions, calculations):
    api.add_router("", _module.router)
for _name in filter(find_spec, (f"{app}.api" for app in SHEET_APPS)):
    api.add_router("", import_module(_name).router)


def description() -> dict[str, Any]:
    """OpenAPI 3.1."""
    document: dict[str, Any] = dict(api.get_openapi_schema(path_prefix=f"/{ROOT}"))
    document["components"]["schemas"]["Problem"] = shapes.Problem.model_json_schema()
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Problem"}}}
    for operations in document["paths"].values():
        for operation in operations.values():
            operation["responses"]["4XX"] = {"description": "Refused. Nothing has changed.", "content": content}
    return document


def problem(status: int, detail: str, field: str = "") -> HttpResponse:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return JsonResponse({"detail": detail, "field": field}, status=status, headers=headers)


def no_token() -> HttpResponse:
    return problem(401, _("Send a valid token in the header Authorization: Bearer TOKEN."))


def _answer(request: HttpRequest, error: Any) -> HttpResponse:
    match error:
        case AuthenticationError():
            return no_token()
        case PermissionDenied():
            return problem(403, _("Your role does not allow this."))
        case Http404():
            return problem(404, _("There is no such thing, or you have no role in its plant."))
        case Refusal():
            return problem(422, say(error), error.field)
        case ValidationError(errors=[first, *_others]):
            return problem(422, first["msg"], str(first["loc"][-1]))
    return problem(413 if isinstance(error.__cause__, RequestDataTooBig) else error.status_code, str(error))


for _error in (AuthenticationError, PermissionDenied, Http404, Refusal, ValidationError, HttpError):
    api.add_exception_handler(_error, _answer)
