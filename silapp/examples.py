"""Loads the examples. Each method app brings its own in a module named `examples`."""

from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import translation

from silapp import SHEET_APPS
from silapp.accounts.first_logins import ensure_administrator, set_generated_password
from silapp.accounts.models import Membership, Role, User
from silapp.calc.messages import Refusal
from silapp.history.changes import change, note
from silapp.history.models import Entry
from silapp.jobs.starting import Running
from silapp.plants.adoption import adopt_calibration
from silapp.plants.founding import found
from silapp.plants.models import Plant
from silapp.records import freezing, signing
from silapp.records.models import Meaning
from silapp.studies.models import Study

_ACCOUNTS = {Role.MANAGER: "Safety manager", Role.TEAM: "Team member", Role.AUDITOR: "Auditor"}


@dataclass(frozen=True)
class Demo:
    users: dict[Role, User]

    @property
    def scribe(self) -> User:
        return self.users[Role.TEAM]

    def announce(self, moment: str, *arguments: Any) -> None:
        """Call the function with this name in each app's examples, so that apps can build on each other's."""
        for app in SHEET_APPS:
            if find_spec(f"{app}.examples") and (step := getattr(import_module(f"{app}.examples"), moment, None)):
                step(self, *arguments)

    def plant(self, code: str, name: str, description: str) -> Plant:
        with change(None, None):
            plant = found(Plant(code=code, name=name, description=description))
            for role, user in self.users.items():
                Membership.objects.create(user=user, plant=plant, role=role)
            for user in User.objects.filter(is_superuser=True):
                Membership.objects.create(user=user, plant=plant, role=Role.AUDITOR)
        adopt_calibration(self.users[Role.MANAGER], plant.calibrations.get())
        return plant

    def study(self, plant: Plant, code: str, title: str, scope: str) -> Study:
        with change(self.scribe, plant):
            calibration = plant.calibrations.latest("version")
            return Study.objects.create(plant=plant, code=code, title=title, scope=scope, calibration=calibration)

    def sign(self, study: Study, reason: str) -> None:
        revision = freezing.freeze(self.scribe, study, reason, translation.get_language())
        freezing.render_protocol(Running(study, None), revision.number)
        signing.sign(self.scribe, revision, Meaning.PREPARED)
        signing.sign(self.users[Role.MANAGER], revision, Meaning.APPROVED)


def load_examples() -> dict[str, str]:
    """The new logins, or none if the examples were loaded before."""
    if Entry.objects.filter(plant_id=None, study_id=None, subject="examples_loaded").exists():
        return {}
    users = {role: User(username=name.lower().replace(" ", "-"), name=name) for role, name in _ACCOUNTS.items()}
    try:
        with transaction.atomic():
            logins = ensure_administrator() | {u.username: set_generated_password(u) for u in users.values()}
            with translation.override("sv"):
                Demo(users).announce("add_examples")
            note(None, None, "examples_loaded")
    except IntegrityError as error:
        taken = str(error).partition("DETAIL:")[2].strip()
        raise Refusal(f"the examples need a username or a code that is already in use here. {taken}") from None
    return logins
