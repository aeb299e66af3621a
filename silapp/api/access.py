"""Who is calling, and what they may reach. The roles are those of the token's user."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.errors import HttpError
from ninja.security import HttpBearer

from silapp.accounts.access import Request, find
from silapp.accounts.models import Role
from silapp.api.models import Token
from silapp.plants.models import Plant
from silapp.studies.models import Study


class Bearer(HttpBearer):
    """A session's cookie is never enough, so another site cannot make a browser call the API."""

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        if found := Token.presented(token):
            request.user = found.user
        return found


def plant_of(request: Request, code: str, role: Role = Role.AUDITOR) -> Plant:
    """As on the pages: no role in the plant gives 404, and one too low 403. A role above auditor means a write."""
    return _reach(request, "plant", code, role)  # type: ignore[no-any-return]


def study_of(request: Request, code: str, role: Role = Role.AUDITOR) -> Study:
    return _reach(request, "study", code, role)  # type: ignore[no-any-return]


def _reach(request: Any, name: str, code: str, role: Role) -> Any:
    found = find(name, code, request.user)
    if not Role(found.held_role).includes(role):
        raise PermissionDenied
    if role is not Role.AUDITOR and not request.auth.may_write:
        raise HttpError(403, _("This token may only read."))
    return found
