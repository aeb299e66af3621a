"""The words for what a cell can hold, and the groups of settings."""

from collections.abc import Sequence
from typing import NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from qra.calc import labels
from qra.calc.settings import Ambient, Constants, Criteria, Grid, Settings
from qra.calc.tables import key_of
from silapp.calc.messages import Message
from silapp.calc.methods import Input

KINDS = [
    ("vessel", _("Pressure vessel")),
    ("filter", pgettext_lazy("equipment", "Filter")),
    ("process_vessel", _("Process vessel")),
    ("reactor", _("Reactor")),
    ("hx_shell", _("Exchanger, in shell")),
    ("hx_tube", _("Exchanger, in tubes")),
    ("pipe", _("Pipe")),
    ("pump", _("Pump")),
    ("compressor", _("Compressor")),
    ("relief_valve", _("Relief valve")),
]
PHASES = [("liquid", _("Liquid")), ("two_phase", _("Two-phase")), ("gas", _("Gas"))]
FORMS = [
    ("gas", _("Gas, or liquefied gas")),
    ("liquid", _("Liquid")),
    ("solid", _("Solid")),
    ("tnt", _("Explosive (TNT)")),
]
ACTIVITIES = [("process", _("Process")), ("storage", _("Storage"))]
SITINGS = [("outdoors", _("Outdoors")), ("enclosed", _("Enclosed"))]
PLACES = [("housing", _("Housing")), ("other", _("Other"))]
IGNITIONS = [("direct", _("Direct")), ("delayed", _("Delayed or none"))]
PERIODS = [("day", _("Day")), ("night", _("Night"))]
STABILITIES = [(letter, letter) for letter in "ABCDEF"]
INCLUSIONS = [("counted", _("Counted")), ("excluded", _("Left out"))]
SUBSTANCES = [
    ("propylene", _("propylene")),
    ("chlorine", _("chlorine")),
    ("ammonia", _("ammonia")),
    ("hydrogen chloride", _("hydrogen chloride")),
    ("hydrogen sulphide", _("hydrogen sulphide")),
    ("carbon monoxide", _("carbon monoxide")),
    ("sulphur dioxide", _("sulphur dioxide")),
]


class Group(NamedTuple):
    title: StrOrPromise
    kind: type[Input]
    labels: dict[str, Message]


GROUPS = {
    "criteria": Group(_("Risk criteria"), Criteria, labels.CRITERIA),
    "settings": Group(_("Scenarios and models"), Settings, labels.SETTINGS),
    "ambient": Group(_("Air and ground"), Ambient, labels.AMBIENT),
    "grid": Group(_("Grid and contours"), Grid, labels.GRID),
    "constants": Group(_("Constants"), Constants, labels.CONFIRMED | labels.UNCONFIRMED),
}
"""By their keys in the calculation's input."""


def in_any_language(choices: Sequence[tuple[str, StrOrPromise]]) -> dict[str, str]:
    """The stored value for each label, as `key_of` gives it."""
    found: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found |= {key_of(str(label)): value for value, label in choices}
    return found


def substance_label(name: str) -> str:
    return str(dict(SUBSTANCES).get(name, name))
