"""What a new plant, node or screening sheet can start from. It is stored in the language of whoever starts it."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

# Swedish inflects a guide word for its variable, hence the contexts.
_HIGH, _LOW = pgettext_lazy("flow, pressure", "High"), pgettext_lazy("flow, pressure", "Low")
_HIGH_LEVEL, _LOW_LEVEL = (
    pgettext_lazy("level, temperature", "High"),
    pgettext_lazy("level, temperature", "Low"),
)

GUIDE_WORDS: dict[str, tuple[StrOrPromise, list[StrOrPromise]]] = {
    "flow": (_("Flow"), [_HIGH, _LOW, pgettext_lazy("flow", "None"), _("Reverse")]),
    "pressure": (_("Pressure"), [_HIGH, _LOW]),
    "temperature": (_("Temperature"), [_HIGH_LEVEL, _LOW_LEVEL]),
    "level": (_("Level"), [_HIGH_LEVEL, _LOW_LEVEL]),
    "composition": (_("Composition"), [_("Contaminated"), _("Wrong substance")]),
    "containment": (_("Containment"), [_("Leak to outside"), _("Internal leak")]),
    "utilities": (_("Utilities"), [_("Lost")]),
    "reaction": (_("Reaction"), [_("Too fast"), _("Too slow"), _("Side reaction")]),
    "mixing": (_("Mixing"), [_("Stopped")]),
    "charge": (_("Charge"), [_("Too much"), _("Too little")]),
    "sequence": (_("Sequence"), [_("Too early"), _("Too late"), _("Step left out")]),
    "operation": (_("Operating mode"), [_("Start-up"), _("Shutdown"), _("Maintenance")]),
}

NODE_TEMPLATES: dict[str, tuple[StrOrPromise, str]] = {
    "line": (_("Line"), "flow pressure temperature composition containment operation"),
    "vessel": (_("Vessel"), "level pressure temperature composition containment utilities operation"),
    "pump": (_("Pump"), "flow pressure temperature containment utilities operation"),
    "exchanger": (_("Heat exchanger"), "flow temperature pressure containment utilities operation"),
    "reactor": (
        _("Batch reactor"),
        "charge level temperature pressure reaction mixing sequence composition utilities",
    ),
}

WHAT_IF_QUESTIONS = [
    _("What if the wrong substance or amount is supplied?"),
    _("What if power, instrument air or cooling is lost?"),
    _("What if a valve is left in the wrong position?"),
    _("What if a control loop or an instrument fails?"),
    _("What if a pipe, flange or seal leaks?"),
    _("What if a step is left out at start-up or shutdown?"),
    _("What if equipment is opened for maintenance while in use?"),
    _("What if there is a fire or a collision nearby?"),
    _("What if there is frost, flood or storm?"),
]


def deviations(template: str) -> list[tuple[str, str]]:
    variables = [GUIDE_WORDS[key] for key in NODE_TEMPLATES[template][1].split()]
    return [(str(name), str(word)) for name, words in variables for word in words]
