"""Which installations a QRA must cover (Purple Book chapter 2, as told in the thesis' 5.1)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from qra.calc.geometry import Point, along, corners
from qra.calc.inputs import Analysis, Holding, Installation
from qra.calc.substances import find_substance
from silapp.calc.messages import Message
from silapp.calc.numbers import at_most
from silapp.calc.working import Result, Step

Hazard = Literal["toxic", "flammable", "explosive"]

FLAMMABLE_LIMIT_KG = 10_000.0
EXPLOSIVE_LIMIT_KG = 1000.0
SPACING_M = 50.0
EXPONENTS: dict[Hazard, int] = {"toxic": 2, "flammable": 3, "explosive": 3}


@dataclass(frozen=True, kw_only=True)
class Candidate(Result):
    inputs: Installation
    indication: dict[Hazard, float]
    """A for each hazard."""
    at_boundary: float | None
    """The largest S."""
    at_housing: float | None
    selected: bool | None
    """None while something that could select it is missing."""
    missing: tuple[Message, ...]


@dataclass(frozen=True, kw_only=True)
class Selection(Result):
    candidates: tuple[Candidate, ...]


def selection_number(indication: float, hazard: Hazard, distance_m: float, least_m: float = 100) -> float:
    """S = (100 / L)ⁿ A.

    >>> selection_number(80, "toxic", 200), selection_number(80, "flammable", 200)
    (20.0, 10.0)
    """
    return (100 / max(distance_m, least_m)) ** EXPONENTS[hazard] * indication


def select_installations(analysis: Analysis) -> Selection:
    fence = along(corners(analysis.boundary), SPACING_M) if analysis.boundary else []
    homes = [(home.x_m, home.y_m) for home in analysis.housing]
    indications = [_indicate(analysis, installation) for installation in analysis.installations]
    at_fence = [_numbers(analysis, indication, fence) for indication in indications]
    largest = [max(column) for column in zip(*at_fence, strict=True)]
    return Selection(
        candidates=tuple(
            _judge(indication, numbers, largest, _numbers(analysis, indication, homes))
            for indication, numbers in zip(indications, at_fence, strict=True)
        )
    )


@dataclass(frozen=True)
class _Indication:
    installation: Installation
    numbers: dict[Hazard, float]
    steps: list[Step]
    missing: list[Message]


def _indicate(analysis: Analysis, installation: Installation) -> _Indication:
    constants = analysis.constants
    o1 = constants.storage_factor if installation.activity == "storage" else 1.0
    o2 = constants.enclosed_factor if installation.enclosed else 1.0
    forms = {"gas": constants.gas_factor, "liquid": constants.liquid_factor, "solid": constants.solid_factor}
    found = _Indication(installation, {}, [], [] if installation.holdings else [Message("the substances")])
    for holding in installation.holdings:
        # The book gives an explosive no credit for how it is kept.
        factors = [1.0, 1.0, 1.0] if holding.explosive else [o1, o2, forms[holding.form]]
        for hazard, limit_kg in _limits(analysis, holding):
            if limit_kg is None:
                found.missing.append(Message("the limit value G of {name}", name=holding.substance))
                continue
            part = holding.mass_kg * math.prod(factors) / limit_kg
            found.numbers[hazard] = found.numbers.get(hazard, 0.0) + part
            formula = Message(
                "Q · O1 · O2 · O3 / G = {q} · {o1} · {o2} · {o3} / {g}",
                q=holding.mass_kg,
                g=limit_kg,
                **dict(zip(("o1", "o2", "o3"), factors, strict=True)),
            )
            found.steps.append(Step(Message("A for {name}", name=holding.substance), formula, part))
    return found


def _limits(analysis: Analysis, holding: Holding) -> Iterator[tuple[Hazard, float | None]]:
    if holding.explosive:
        yield "explosive", EXPLOSIVE_LIMIT_KG
        return
    substance = find_substance(holding.substance, analysis.substances)
    if substance.flammability:
        yield "flammable", FLAMMABLE_LIMIT_KG
    if substance.probit or substance.toxic_limit_kg or not substance.flammability:
        yield "toxic", substance.toxic_limit_kg


def _numbers(analysis: Analysis, indication: _Indication, points: list[Point]) -> list[float]:
    here = (indication.installation.x_m, indication.installation.y_m)
    least_m = analysis.constants.selection_least_distance_m

    def largest(distance_m: float) -> float:
        numbers = indication.numbers.items()
        return max((selection_number(a, hazard, distance_m, least_m) for hazard, a in numbers), default=0.0)

    return [largest(math.dist(here, point)) for point in points]


def _judge(found: _Indication, fence: list[float], largest: list[float], homes: list[float]) -> Candidate:
    by_fence = any(not at_most(s, max(1, top / 2)) for s, top in zip(fence, largest, strict=True))
    by_homes = any(not at_most(s, 1) for s in homes)
    places = ((fence, Message("the site boundary")), (homes, Message("the nearest housing")))
    missing = (*found.missing, *(place for numbers, place in places if not numbers))
    largest_steps = (
        Step(Message("Largest S at {place}", place=place), "(100 / L)ⁿ · A", max(numbers, default=None))
        for numbers, place in places
    )
    return Candidate(
        inputs=found.installation,
        indication=found.numbers,
        at_boundary=max(fence, default=None),
        at_housing=max(homes, default=None),
        selected=by_fence or by_homes or (None if missing else False),
        missing=missing,
        steps=(*found.steps, *largest_steps),
    )
