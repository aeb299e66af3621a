"""A tree before and after a proposed improvement."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from lopa.calc.trees.checks import has_frequency
from lopa.calc.trees.fault_tree import Analysis
from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import at_most
from silapp.calc.sil import Outcome
from silapp.calc.working import Result, Step


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    outcome: Outcome
    before: float | None
    after: float | None
    risk_reduction: float | None
    """Before over after. Below 1 the proposal makes things worse."""
    added: tuple[str, ...]
    removed: tuple[str, ...]
    changed: tuple[str, ...]
    single_points_removed: tuple[str, ...]
    single_points_added: tuple[str, ...]


def compare(before: Analysis, after: Analysis) -> Comparison:
    old, new = _parts(before.inputs), _parts(after.inputs)
    reduction = None
    steps: tuple[Step, ...] = ()
    warnings: tuple[Message, ...] = ()
    if before.value is not None and after.value is not None:
        if (before.probability is None) != (after.probability is None):
            raise Refusal(Message("One tree gives a frequency and the other a probability."))
        reduction = before.value / after.value if after.value else math.inf if before.value else 1.0
        formula = Message("before / after = {before} / {after}", before=before.value, after=after.value)
        steps = (Step(Message("Risk reduction"), formula, reduction),)
        if not at_most(after.value, before.value):
            warnings = (Message("The proposal makes the top event more likely."),)
    return Comparison(
        outcome=Outcome.INCOMPLETE if reduction is None else Outcome.ASSESSED,
        before=before.value,
        after=after.value,
        risk_reduction=reduction,
        added=tuple(name for name in new if name not in old),
        removed=tuple(name for name in old if name not in new),
        changed=tuple(name for name in old if new.get(name, old[name]) != old[name]),
        single_points_removed=_single_points_only_in(before, after),
        single_points_added=_single_points_only_in(after, before),
        steps=steps,
        warnings=warnings,
    )


def with_values(tree: FaultTree, values: Mapping[str, float]) -> FaultTree:
    """The simplest proposal: the same tree with new probabilities or frequencies for some events."""
    events = {event.name: event for event in tree.events}
    for name, value in values.items():
        if name not in events:
            raise Refusal(Message("There is no event “{name}” to change.", name=name))
        key = "frequency_per_year" if has_frequency(events[name]) else "probability"
        events[name] = events[name].model_copy(update={key: value, "frequency_class": None})
    return tree.model_copy(update={"events": list(events.values())})


def _parts(tree: FaultTree) -> dict[str, Gate | Event | CommonCause]:
    parts: list[Gate | Event | CommonCause] = [*tree.gates, *tree.events, *tree.common_causes]
    return {part.name: part for part in parts}


def _single_points_only_in(one: Analysis, other: Analysis) -> tuple[str, ...]:
    if one.single_points_of_failure is None or other.single_points_of_failure is None:
        return ()
    others = set(other.single_points_of_failure)
    return tuple(name for name in one.single_points_of_failure if name not in others)
