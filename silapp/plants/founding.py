"""A new plant and what it starts with."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from silapp.calc.default_calibration import DEFAULT
from silapp.plants.calibration_parts import fitted
from silapp.plants.models import Calibration, Plant

_Step = Callable[[Plant], None]
_STEPS: list[_Step] = []


def when_founded(step: _Step) -> _Step:
    """Decorates a function that gives a new plant its first entries in some register."""
    _STEPS.append(step)
    return step


def found(plant: Plant) -> Plant:
    plant.save()
    Calibration.objects.create(plant=plant, version=1, name=_("After Johansson 2006"), data=fitted(DEFAULT).to_json())
    for step in _STEPS:
        step(plant)
    return plant
