"""The number that each event brings to the calculation, after classes and common causes."""

import statistics
from dataclasses import dataclass, field

from lopa.calc.trees.checks import has_frequency
from lopa.calc.trees.model import CommonCause, Event
from lopa.calc.trees.structure import Index, Structure
from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal
from silapp.calc.working import Step

MOMENT_YEARS = 2.0**-100
"""A frequency enters as the probability of occurring within so short a time that no two coincide.

The top probability over this time is then the top frequency, exact to the last digit.
"""

PER_YEAR = Message("per year")

_HOURS_PER_MONTH = 730


@dataclass
class Values:
    """By name. A common cause group is one more event, and its members keep their independent part."""

    of: dict[str, float | None] = field(default_factory=dict)
    frequencies: set[str] = field(default_factory=set)
    class_floors: dict[str, float] = field(default_factory=dict)
    missing: list[Message] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    def probabilities(self, at_class_floors: bool = False) -> dict[str, float]:
        values = self.of | self.class_floors if at_class_floors else self.of
        return {
            name: value * MOMENT_YEARS if name in self.frequencies else value
            for name, value in values.items()
            if value is not None
        }


def read_values(structure: Structure, index: Index, calibration: Calibration) -> Values:
    values = Values()
    for event in structure.events:
        if event.kind != "house":
            _add_event(values, event, calibration)
    for group in structure.common_causes:
        _add_group(values, group, index)
    return values


def average_unavailability(lambda_du_per_hour: float, test_interval_months: float) -> float:
    """Of one fully tested device: λDU · T / 2, at most 1. It leaves out repair time.

    >>> round(average_unavailability(1e-6, 12), 6)
    0.00438
    """
    return min(lambda_du_per_hour * test_interval_months * _HOURS_PER_MONTH / 2, 1.0)


def missing_logic(structure: Structure) -> list[Message]:
    """The blanks that leave even the cut sets unknown."""
    missing = []
    for gate in structure.gates:
        if not gate.inputs:
            missing.append(Message("the inputs of “{name}”", name=gate.name))
        elif gate.kind == "atleast" and gate.at_least is None:
            missing.append(Message("the k of “{name}”", name=gate.name))
    blank_houses = (e.name for e in structure.events if e.kind == "house" and e.state is None)
    return missing + [Message("the state of “{name}”", name=name) for name in blank_houses]


def _add_event(values: Values, event: Event, calibration: Calibration) -> None:
    name, value = event.name, event.probability
    if value is None and has_frequency(event):
        values.frequencies.add(name)
        value = event.frequency_per_year
    values.of[name] = value
    if event.frequency_class is not None:
        _add_class(values, name, event.frequency_class, calibration)
    elif value is None:
        values.missing.append(Message("the value of “{name}”", name=name))


def _add_class(values: Values, name: str, number: int, calibration: Calibration) -> None:
    edges = [0.0, *(likelihood.upper_per_year for likelihood in calibration.likelihoods)]
    if not 1 <= number < len(edges):
        raise Refusal(
            Message("“{name}” has class {number}. Use 1 to {last}.", name=name, number=number, last=len(edges) - 1)
        )
    values.of[name] = edges[number]
    values.class_floors[name] = edges[number - 1] or 0.0
    if edges[number] is None:
        values.missing.append(Message("a frequency for “{name}”, whose class has no upper edge", name=name))
    formula = Message("the upper edge of class {number}", number=number)
    values.steps.append(Step(Message("Frequency of “{name}”", name=name), formula, edges[number], PER_YEAR))


def _add_group(values: Values, group: CommonCause, index: Index) -> None:
    known = {m: p for m in group.members if (p := index.events[m].probability) is not None}
    if group.beta is None or len(known) < len(group.members):
        values.of[group.name] = None
        values.missing.append(
            Message("the beta factor of “{name}”", name=group.name)
            if group.beta is None
            else Message("the probability of every member of “{name}”", name=group.name)
        )
        return
    typical = min(known.values())
    if typical < max(known.values()):
        typical = statistics.geometric_mean(known.values()) if typical else 0.0
        values.warnings.append(
            Message(
                "The members of “{name}” differ in probability. Beta is applied to their geometric mean.",
                name=group.name,
            )
        )
    common = values.of[group.name] = group.beta * typical
    values.of.update({member: max(p - common, 0.0) for member, p in known.items() if member in values.of})
    formula = Message("β × Q = {beta} × {probability}", beta=group.beta, probability=typical)
    values.steps.append(Step(Message("Common cause “{name}”", name=group.name), formula, common))
