"""Barriers one after another: each one's hazard rate is the next one's demand (Lundteigen)."""

from collections.abc import Sequence
from dataclasses import dataclass

from silapp.calc.messages import Message
from silapp.calc.numbers import HOURS_PER_YEAR
from silapp.calc.working import Result, Step
from verification.calc import limits
from verification.calc.demand import (
    PFD_LIMIT_RANGE,
    PFD_UP_TO_PER_YEAR,
    DemandMode,
    Measure,
    mode_of,
    pfd_may_stand_in,
)


@dataclass(frozen=True)
class Layer:
    name: str
    pfd: float | None = None
    pfh_per_hour: float | None = None
    test_interval_hours: float | None = None


@dataclass(frozen=True)
class Link:
    layer: Layer
    demands_per_year: float
    mode: DemandMode
    measure: Measure
    hazards_per_year: float


@dataclass(frozen=True, kw_only=True)
class Chain(Result):
    links: tuple[Link, ...]
    """As far as the chain could be followed."""
    hazards_per_year: float | None
    missing: tuple[Message, ...] = ()


def barrier_chain(
    demands_per_year: float | None, layers: Sequence[Layer], pfd_up_to_per_year: float = PFD_UP_TO_PER_YEAR
) -> Chain:
    """Every layer's mode is calculated: the second may be in high demand too."""
    _check(demands_per_year, layers, pfd_up_to_per_year)
    if demands_per_year is None:
        return Chain(links=(), hazards_per_year=None, missing=(Message("the demand rate"),))
    links: list[Link] = []
    missing: tuple[Message, ...] = ()
    rate = float(demands_per_year)
    for layer in layers:
        link = _link(layer, rate, pfd_up_to_per_year)
        if link is None:
            missing = (Message("the PFD of {name}", name=layer.name),)
            break
        links.append(link)
        rate = link.hazards_per_year
    return Chain(
        links=tuple(links),
        hazards_per_year=None if missing else rate,
        missing=missing,
        steps=tuple(map(_step, links)),
        warnings=tuple(
            Message("{name} is in high demand, but has no PFH. Its PFD is used.", name=link.layer.name)
            for link in links
            if link.measure is Measure.PFD and _needs_pfh(link.layer, link.demands_per_year, pfd_up_to_per_year)
        ),
    )


def _check(demands_per_year: float | None, layers: Sequence[Layer], pfd_up_to_per_year: float) -> None:
    limits.DEMANDS_PER_YEAR.check(demands_per_year, "demands_per_year")
    PFD_LIMIT_RANGE.check(pfd_up_to_per_year, "pfd_up_to_per_year")
    for layer in layers:
        limits.FRACTION.check(layer.pfd, f"{layer.name}.pfd")
        limits.RATE_PER_HOUR.check(layer.pfh_per_hour, f"{layer.name}.pfh_per_hour")
        limits.INTERVAL_HOURS.check(layer.test_interval_hours, f"{layer.name}.test_interval_hours")


def _needs_pfh(layer: Layer, demands_per_year: float, up_to_per_year: float) -> bool:
    stands_in = pfd_may_stand_in(demands_per_year, layer.test_interval_hours, up_to_per_year)
    return mode_of(demands_per_year) is DemandMode.HIGH and (layer.pfd is None or not stands_in)


def _link(layer: Layer, demands: float, up_to_per_year: float) -> Link | None:
    if layer.pfh_per_hour is not None and _needs_pfh(layer, demands, up_to_per_year):
        hazards = min(demands, layer.pfh_per_hour * HOURS_PER_YEAR)
        return Link(layer, demands, mode_of(demands), Measure.PFH, hazards)
    if layer.pfd is None:
        return None
    return Link(layer, demands, mode_of(demands), Measure.PFD, demands * layer.pfd)


def _step(link: Link) -> Step:
    layer, demands = link.layer, link.demands_per_year
    if link.measure is Measure.PFD:
        formula = Message("{a} × {b}", a=demands, b=layer.pfd)
    else:
        formula = Message("min({demands}, {pfh} × 8760)", demands=demands, pfh=layer.pfh_per_hour)
    label = Message("Hazard rate after {name} ({mode})", name=layer.name, mode=link.mode.label)
    return Step(label, formula, link.hazards_per_year, Message("per year"))
