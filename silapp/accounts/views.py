import uuid

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, administrator, requires, signed_in
from silapp.accounts.forms import UserForm
from silapp.accounts.models import Role, User
from silapp.history.changes import note
from silapp.plants.models import Plant
from silapp.web.pages import form_page


@administrator
def users(request: Request) -> HttpResponse:
    everyone = User.objects.prefetch_related("memberships__plant")
    return render(request, "accounts/users.html", {"users": everyone})


@administrator
def edit_user(request: Request, user_id: uuid.UUID | None = None) -> HttpResponse:
    def load() -> User:
        return get_object_or_404(User, id=user_id) if user_id else User()

    def done(user: User) -> str:
        if user == request.user:
            update_session_auth_hash(request, user)
        return reverse("users")

    return form_page(
        request,
        None,
        lambda *sent: UserForm(*sent, instance=load(), by=request.user),
        title=load().name or _("New user"),
        back=reverse("users"),
        done=done,
    )


@signed_in
def change_password(request: Request) -> HttpResponse:
    def done(user: User) -> str:
        update_session_auth_hash(request, user)
        note(user, None, "password_set", user=user.signature)
        messages.success(request, _("Your password has been changed."))
        return reverse("home")

    return form_page(
        request,
        None,
        lambda *sent: PasswordChangeForm(request.user, *sent),
        role=None,
        title=_("Change password"),
        back=reverse("home"),
        done=done,
    )


@requires(Role.AUDITOR)
def people(request: Request, plant: Plant) -> HttpResponse:
    return render(request, "accounts/people.html", {"memberships": plant.memberships.select_related("user")})
