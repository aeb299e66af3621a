from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from silapp.accounts.models import Membership, Role, User
from silapp.history.changes import change
from silapp.plants.models import Plant
from silapp.web.forms import RecordForm


class UserForm(RecordForm):
    new_password = forms.CharField(
        label=_("New password"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("At least 10 characters. Ask the user to change it, since it also signs protocols."),
    )

    class Meta:
        model = User
        fields = ["username", "name", "email", "new_password", "is_active", "is_superuser"]

    def __init__(self, *args: Any, by: User, **kwargs: Any) -> None:
        self.by = by
        super().__init__(*args, **kwargs)

    def prepare(self) -> None:
        self.fields["new_password"].required = self.is_new
        held = {} if self.is_new else dict(self.instance.memberships.values_list("plant_id", "role"))
        self.plants = {f"role_{plant.code}": plant for plant in Plant.objects.all()}
        for name, plant in self.plants.items():
            self.fields[name] = forms.ChoiceField(
                label=_("Role in %(plant)s") % {"plant": plant.name},
                choices=[("", _("No access")), *Role.choices],
                initial=held.get(plant.id, ""),
                required=False,
            )
        if self.instance == self.by:
            # So that the installation always keeps an administrator.
            self.fields["is_active"].disabled = self.fields["is_superuser"].disabled = True

    def clean_new_password(self) -> str:
        password: str = self.cleaned_data["new_password"]
        if password:
            validate_password(password, User(username=self.data.get("username", "")))
        return password

    def save(self, commit: bool = True) -> User:
        if password := self.cleaned_data["new_password"]:
            self.instance.set_password(password)
        user: User = super().save()
        if password:
            with change(self.by, None) as made:
                made.note("password_set", user=user.signature)
        for name, plant in self.plants.items():
            if (role := self.cleaned_data[name]) != self.fields[name].initial:
                with change(self.by, plant, role=None):
                    _set_role(user, plant, role)
        return user


def _set_role(user: User, plant: Plant, role: str) -> None:
    if role:
        Membership.objects.update_or_create(user=user, plant=plant, defaults={"role": role})
    else:
        Membership.objects.filter(user=user, plant=plant).delete()
