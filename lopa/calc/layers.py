"""The detailed analysis, or LOPA (Johansson 2006, 5.3 and table 9). None is a blank."""

import math
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from lopa.calc.tables import Place, Table
from silapp.calc.calibration import Calibration
from silapp.calc.numbers import at_most
from silapp.calc.requirements import need_by_band, need_to_tolerate
from silapp.calc.sil import INCOMPLETE, MATRIX_SYMBOLS, Need, highest


class Route(StrEnum):
    MATRIX = "matrix"
    NUMERIC = "numeric"


class Cause(NamedTuple):
    id: str
    per_year: float | None


class Layer(NamedTuple):
    """A barrier, an enabling condition or an escalation factor."""

    id: str
    probability: float | None
    is_before: bool
    """It acts before the demand on the SIF."""
    causes: frozenset[str] | None = None
    """Those that it applies to, if not all."""

    def covers(self, cause: Cause) -> bool:
        return self.causes is None or cause.id in self.causes


class Case(NamedTuple):
    """One SIF against one consequence."""

    consequence_class: int | None
    causes: Sequence[Cause]
    layers: Sequence[Layer]
    tolerable_per_year: float | None


class Flow(NamedTuple):
    """What is left of one cause."""

    demand_per_year: float
    escalation: float


class Criteria(NamedTuple):
    calibration: Calibration
    table: Table | None

    @property
    def route(self) -> Route | None:
        return Route(self.table.settings["route"]) if self.table else None


class Decision(NamedTuple):
    """From A and D to the SIL, by both routes."""

    demand_per_year: float | None
    escalation: float | None
    accident_per_year: float | None
    place: Place | None
    """In the matrix."""
    matrix: Need
    risk_reduction: float | None
    numeric: Need
    need: Need

    @property
    def required_pfd(self) -> float | None:
        """Equation 1. None also where no reduction is needed."""
        return None if self.risk_reduction is None or at_most(self.risk_reduction, 1) else 1 / self.risk_reduction

    @property
    def sif_pfd(self) -> float | None:
        """The poor end of the SIL's band, or the required PFD if that is lower. A gap has no SIF to credit."""
        if self.need.sil is None:
            return None
        return min(10.0**-self.need.sil, self.required_pfd or 1) if self.need.sil else 1.0

    @property
    def with_sif_per_year(self) -> float | None:
        pfd = self.sif_pfd
        return None if pfd is None or self.accident_per_year is None else self.accident_per_year * pfd

    @property
    def is_tolerable(self) -> bool | None:
        if self.risk_reduction is None or self.need == INCOMPLETE:
            return None
        return self.sif_pfd is not None and at_most(self.risk_reduction * self.sif_pfd, 1)


def solve(criteria: Criteria, case: Case) -> Decision:
    """Bilaga 4:

    >>> from lopa.calc.layouts import DETAILED
    >>> from silapp.calc.default_calibration import DEFAULT
    >>> causes = [Cause("4", 6), Cause("7", 0.005), Cause("9", 0.013)]
    >>> valve = Layer("valve", 0.1, is_before=True, causes=frozenset("4"))
    >>> after = [Layer("", probability, is_before=False) for probability in (0.005, 0.005, 0.33, 0.5)]
    >>> found = solve(Criteria(DEFAULT, DETAILED.start), Case(5, causes, [valve, *after], 1e-5))
    >>> f"{found.demand_per_year:.3} {found.accident_per_year:.3} SIL {found.need.sil} {found.with_sif_per_year:.3}"
    '0.618 2.55e-06 SIL 3 2.55e-09'
    """
    return decide(criteria, case, *totals(case, flows(case)))


def factors(case: Case, *, is_before: bool) -> tuple[list[float | None], dict[str, list[float | None]]]:
    """The probabilities on one side of the demand: those on every cause, and those on some, by cause."""
    common: list[float | None] = []
    own: dict[str, list[float | None]] = {}
    for _, probability, side, causes in case.layers:
        if side == is_before and causes is None:
            common.append(probability)
        elif side == is_before:
            for cause in causes or ():
                own.setdefault(cause, []).append(probability)
    return common, own


def demands(case: Case) -> list[float | None]:
    common, own = factors(case, is_before=True)
    return [_product([per_year, *common, *own.get(cause, ())]) for cause, per_year in case.causes]


def flows(case: Case) -> list[Flow] | None:
    """One for each cause, or None if anything is blank."""
    common, own = factors(case, is_before=False)
    shared, found = _product(common), []
    for (cause, _), demand in zip(case.causes, demands(case), strict=True):
        escalation = _product(common + own[cause]) if cause in own else shared
        if demand is None or escalation is None:
            return None
        found.append(Flow(demand, escalation))
    return found or None


def totals(case: Case, found: list[Flow] | None) -> tuple[float | None, float | None]:
    """A and D, each as soon as it can be known."""
    if found:
        return summed(found)
    rates, (common, own) = demands(case), factors(case, is_before=False)
    known = [rate for rate in rates if rate is not None]
    return math.fsum(known) if known and len(known) == len(rates) else None, None if own else _product(common)


def summed(found: Iterable[Flow]) -> tuple[float, float]:
    """A, and D as the mean over the demands."""
    rates, escalations = zip(*found, strict=True)
    demand = math.fsum(rates)
    if not demand or len(set(escalations)) == 1:
        return demand, max(escalations)
    return demand, math.fsum(rate * escalation for rate, escalation in zip(rates, escalations, strict=True)) / demand


def remaining(case: Case) -> list[float]:
    """The frequency of all causes, and then what is left after each layer in turn. For a complete case."""
    left = [cause.per_year or 0.0 for cause in case.causes]
    stages = [math.fsum(left)]
    for layer in case.layers:
        passed = 1.0 if layer.probability is None else layer.probability
        left = [rate * passed if layer.covers(cause) else rate for cause, rate in zip(case.causes, left, strict=True)]
        stages.append(math.fsum(left))
    return stages


def decide(criteria: Criteria, case: Case, demand_per_year: float | None, escalation: float | None) -> Decision:
    accident = reduction = place = None
    matrix = numeric = need = INCOMPLETE
    if demand_per_year is not None and escalation is not None:
        accident = demand_per_year * escalation
        if criteria.table and case.consequence_class:
            s = criteria.calibration.likelihood_class(demand_per_year)
            place = (s - 1, case.consequence_class - 1, column_of(criteria.table, escalation))
            matrix = MATRIX_SYMBOLS[criteria.table.cell(place).value]
        if case.tolerable_per_year:
            reduction = accident / case.tolerable_per_year
            numeric = need_by_band(reduction)
    if place and criteria.route is Route.NUMERIC:
        need = numeric
    elif place:
        need = highest([matrix, INCOMPLETE if reduction is None else need_to_tolerate(reduction)])
    return Decision(
        demand_per_year=demand_per_year,
        escalation=escalation,
        accident_per_year=accident,
        place=place,
        matrix=matrix,
        risk_reduction=reduction,
        numeric=numeric,
        need=need,
    )


def column_of(table: Table, escalation: float) -> int:
    return sum(not at_most(escalation, limit) for limit in table.limits)


def _product(values: list[float | None]) -> float | None:
    # Sorted, so that not even the last bit depends on the order of the lines.
    return None if None in values else math.prod(sorted(values), start=1.0)  # type: ignore[type-var]
