"""The methods of `silapp calc`. They are looked up when asked for, since importing them all takes time."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.errors import HttpError

from silapp.accounts.access import Request
from silapp.api.paging import paged
from silapp.calc.methods import methods
from silapp.cli.calc import calculate

LIMIT_MB = 10

router = Router(tags=["Calculations"])

_ANY_JSON = {"required": True, "content": {"application/json": {"schema": {"type": ["object", "array"]}}}}


class Method(Schema):
    name: str
    summary: str
    input: dict[str, Any] = Field(description="The JSON Schema of one case.")


@router.get("/calc", response=list[Method])
@paged
def list_methods(request: Request) -> list[dict[str, Any]]:
    """The calculation methods, and what each takes."""
    return [{"name": m.name, "summary": m.summary, "input": m.input.model_json_schema()} for m in methods().values()]


@router.post("/calc/{method}", response=dict[str, Any] | list[dict[str, Any]], openapi_extra={"requestBody": _ANY_JSON})
def run_method(request: Request, method: str) -> Any:
    """Send one case or a list of them, as to `silapp calc`, and get the same shape back. Nothing is stored."""
    if method not in methods():
        raise Http404
    limit = LIMIT_MB * 1024 * 1024
    content = request.read(limit + 1)
    if len(content) > limit:
        raise HttpError(413, _("The file is larger than %(limit)d MB.") % {"limit": LIMIT_MB})
    return calculate(methods()[method], content)
