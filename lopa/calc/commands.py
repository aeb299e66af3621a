"""`silapp calc lopa` and `silapp calc risk-graph`, on the tables that a new plant starts with."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from lopa.calc import working
from lopa.calc.dilution import undiluted
from lopa.calc.layers import Case, Cause, Criteria, Layer, Route, decide, flows, totals
from lopa.calc.layouts import DEMAND_CLASSES, DETAILED, RISK_GRAPH
from lopa.calc.notation import LEAST, MOST_PER_YEAR
from lopa.calc.risk_graph import GraphReading, Parameters, read_graph
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Message
from silapp.calc.methods import Input, Method
from silapp.calc.sil import GAP, Outcome
from silapp.calc.working import Result

MOST_LINES = 1000

_Probability = Annotated[float, Field(ge=0, le=1)] | None
_Probabilities = Annotated[list[_Probability], Field(default_factory=list, max_length=20)]
_CRITERIA = {route.value: Criteria(DEFAULT, replace(DETAILED.start, settings={"route": route})) for route in Route}


class CauseInput(Input):
    frequency_per_year: Annotated[float, Field(ge=0, le=MOST_PER_YEAR)] | None = None
    barrier_pfds: _Probabilities
    escalation_pfds: _Probabilities


class LopaInput(Input):
    consequence_class: Annotated[int, Field(ge=1, le=DEFAULT.consequence_classes)] | None = None
    causes: list[CauseInput] = Field(default_factory=list, max_length=MOST_LINES)
    enabling_probability: _Probability = 1.0
    barrier_pfds: _Probabilities
    escalation_probabilities: _Probabilities
    tolerable_frequency_per_year: Annotated[float, Field(ge=LEAST, le=MOST_PER_YEAR)] | None = None
    route: Literal["matrix", "numeric"] = "matrix"


@dataclass(frozen=True, kw_only=True)
class LopaReport(Result):
    inputs: LopaInput
    demand_per_year: float | None
    escalation_probability: float | None
    frequency_without_sif_per_year: float | None
    matrix_sil: int | None
    required_rrf: float | None
    required_pfd: float | None
    numeric_sil: int | None
    gap_below_sil_1: bool
    """`numeric_sil` is 0, yet the risk must be reduced."""
    required_sil: int | None
    outcome: Outcome
    frequency_with_sif_per_year: float | None
    is_tolerable: bool | None
    missing: tuple[str, ...]


def _lopa(given: LopaInput) -> LopaReport:
    criteria = _CRITERIA[given.route]
    causes = [Cause(f"causes[{index}]", cause.frequency_per_year) for index, cause in enumerate(given.causes)]
    case = Case(given.consequence_class, causes, list(_layers(given)), given.tolerable_frequency_per_year)
    found = flows(case)
    decision = decide(criteria, case, *totals(case, found))
    warnings: list[Message] = [text for _, text in working.advice(decision, undiluted(criteria, case, found, decision))]
    return LopaReport(
        inputs=given,
        demand_per_year=decision.demand_per_year,
        escalation_probability=decision.escalation,
        frequency_without_sif_per_year=decision.accident_per_year,
        matrix_sil=decision.matrix.sil,
        required_rrf=decision.risk_reduction,
        required_pfd=decision.required_pfd,
        numeric_sil=decision.numeric.sil,
        gap_below_sil_1=decision.numeric == GAP,
        required_sil=decision.need.sil,
        outcome=decision.need.outcome,
        frequency_with_sif_per_year=decision.with_sif_per_year,
        is_tolerable=decision.is_tolerable,
        missing=() if found and decision.place and decision.risk_reduction is not None else _missing(case),
        steps=(
            working.demand_step(case, decision),
            working.escalation_step(case, decision),
            working.accident_step(decision),
            working.with_sif_step(decision),
        ),
        warnings=tuple(warnings),
    )


def _layers(given: LopaInput) -> Iterator[Layer]:
    for index, cause in enumerate(given.causes):
        name = f"causes[{index}]"
        for pfd in cause.barrier_pfds:
            yield Layer(f"{name}.barrier_pfds", pfd, True, frozenset([name]))
        for pfd in cause.escalation_pfds:
            yield Layer(f"{name}.escalation_pfds", pfd, False, frozenset([name]))
    if given.enabling_probability != 1:
        yield Layer("enabling_probability", given.enabling_probability, True)
    yield from (Layer("barrier_pfds", pfd, True) for pfd in given.barrier_pfds)
    yield from (Layer("escalation_probabilities", factor, False) for factor in given.escalation_probabilities)


def _missing(case: Case) -> tuple[str, ...]:
    values = [
        ("consequence_class", case.consequence_class),
        ("causes", case.causes or None),
        *((f"{cause.id}.frequency_per_year", cause.per_year) for cause in case.causes),
        *((layer.id, layer.probability) for layer in case.layers),
        ("tolerable_frequency_per_year", case.tolerable_per_year),
    ]
    return tuple(dict.fromkeys(key for key, value in values if value is None))


_Harm = Literal["health", "environment", "financial"]


class RiskGraphInput(Input):
    consequence: dict[_Harm, Literal["A", "B", "C", "D", "E", "F"] | None] | None = None
    occupancy: Annotated[int, Field(ge=0, le=2)] | None = None
    avoidance: dict[_Harm, Annotated[int, Field(ge=0, le=1)] | None] | None = None
    demand: Annotated[int, Field(ge=1, le=DEMAND_CLASSES)] | None = None


def _risk_graph(given: RiskGraphInput) -> GraphReading:
    values = given.model_dump()
    parameters = Parameters(values["consequence"] or {}, given.occupancy, values["avoidance"] or {}, given.demand)
    return read_graph(RISK_GRAPH.start, parameters)


METHODS = [
    Method("lopa", "Set a SIL by detailed analysis (LOPA)", LopaInput, _lopa),
    Method("risk-graph", "Set a SIL by SafeProd's risk graph matrix", RiskGraphInput, _risk_graph),
]
