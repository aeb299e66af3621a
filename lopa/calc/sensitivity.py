"""Which input matters most, and how far each may move before the SIL changes.

A and F are linear in any one input, so the points where the SIL can change are solved for, not searched for.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from lopa.calc.layers import Case, Criteria, Decision, decide, flows
from silapp.calc.numbers import at_least
from silapp.calc.sil import HIGHEST_SIL, INCOMPLETE, Need


class Turn(NamedTuple):
    value: float
    need: Need
    """Beyond that value."""


class Margin(NamedTuple):
    id: str
    value: float
    share: float
    """Of the accident frequency, which passes through this input."""
    below: Turn | None
    above: Turn | None

    @property
    def room(self) -> float:
        """How many times worse it may be."""
        return self.above.value / self.value if self.above else math.inf


def margins(criteria: Criteria, case: Case, decision: Decision) -> list[Margin]:
    """The input with the least room first, and of those the one with the largest share."""
    found = flows(case)
    if not found or decision.need == INCOMPLETE or not decision.accident_per_year:
        return []
    every = [
        _margin(criteria, case, decision, cause.id, cause.per_year, demand, demand * escalation, math.inf)
        for cause, (demand, escalation) in zip(case.causes, found, strict=True)
        if cause.per_year
    ]
    for layer in case.layers:
        covered = [flow for cause, flow in zip(case.causes, found, strict=True) if layer.covers(cause)]
        if covered and layer.probability:
            demand = math.fsum(flow.demand_per_year for flow in covered) * layer.is_before
            accident = math.fsum(flow.demand_per_year * flow.escalation for flow in covered)
            every.append(_margin(criteria, case, decision, layer.id, layer.probability, demand, accident, 1))
    return sorted(every, key=lambda margin: (float(f"{margin.room:.6g}"), -round(margin.share, 9)))


def _margin(
    criteria: Criteria,
    case: Case,
    decision: Decision,
    input_id: str,
    value: float,
    own_demand: float,
    own_accident: float,
    most: float,
) -> Margin:
    """`own_demand` and `own_accident` are the parts of A and F that grow in step with the input."""
    assert decision.demand_per_year and decision.accident_per_year  # noqa: PT018
    demand = _Line(_rest(decision.demand_per_year, own_demand), own_demand)
    accident = _Line(_rest(decision.accident_per_year, own_accident), own_accident)

    def need_at(scale: float) -> Need:
        return decide(criteria, case, demand.at(scale), accident.at(scale) / (demand.at(scale) or 1)).need

    crossings = {float(f"{scale:.9g}") for scale in _crossings(criteria, case, demand, accident)}
    scales = sorted(scale for scale in crossings if 0 < scale < math.inf)
    down, up = [scale for scale in reversed(scales) if scale <= 1], [scale for scale in scales if scale >= 1]
    above = _first_turn(up, 100, need_at, decision.need, value)
    if above and at_least(above.value, most) and need_at(most / value) == decision.need:
        above = None
    return Margin(
        input_id,
        value,
        own_accident / decision.accident_per_year,
        _first_turn(down, 0.01, need_at, decision.need, value),
        above,
    )


class _Line(NamedTuple):
    fixed: float
    slope: float

    def at(self, scale: float) -> float:
        return self.fixed + self.slope * scale

    def reaching(self, target: float) -> float:
        """The scale at which it does, or 0 if there is none."""
        return (target - self.fixed) / self.slope if self.slope and not math.isclose(target, self.fixed) else 0


def _rest(whole: float, part: float) -> float:
    return 0.0 if math.isclose(whole, part, rel_tol=1e-12) else whole - part


def _crossings(criteria: Criteria, case: Case, demand: _Line, accident: _Line) -> Iterator[float]:
    for likelihood in criteria.calibration.likelihoods[:-1]:
        yield demand.reaching(likelihood.upper_per_year or 0)
    for decades in range(HIGHEST_SIL + 2):
        yield accident.reaching((case.tolerable_per_year or 0) * 10**decades)
    for limit in criteria.table.limits if criteria.table else ():
        yield _Line(accident.fixed, _rest(accident.slope, limit * demand.slope)).reaching(limit * demand.fixed)


def _first_turn(
    scales: list[float], onward: float, need_at: Callable[[float], Need], now: Need, value: float
) -> Turn | None:
    """The need is the same all the way between two crossings, so one look at the middle is enough."""
    for scale, following in pairwise([*scales, *(last * onward for last in scales[-1:])]):
        if (need := need_at(math.sqrt(scale) * math.sqrt(following))) != now:
            return Turn(value * scale, need)
    return None
