"""Where to improve (Johansson 2006, 4.4): importance measures and sensitivity."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from lopa.calc.trees.values import Values

SENSITIVITY_FACTOR = 10

# What is left of the top value below this share is rounding.
_RESOLUTION = 1e-12


@dataclass(frozen=True)
class Importance:
    """Q is the top value, Q0 that without the event and Q1 that with it certain. None where Q is 0."""

    event: str
    value: float
    birnbaum: float
    """The slope of Q by the event's value. For a probability, Q1 - Q0."""
    fussell_vesely: float | None
    """(Q - Q0) / Q"""
    risk_achievement_worth: float | None
    """Q1 / Q. None for a frequency, which cannot be certain."""
    risk_reduction_worth: float | None
    """Q / Q0. Infinite when the top cannot occur without the event."""
    top_if_lower: float
    """Q with the event's value divided by the sensitivity factor."""
    top_if_higher: float
    """Q with the value multiplied by it; a probability stops at 1."""


def rank_events(top: float, slopes: Mapping[str, float], values: Values) -> tuple[Importance, ...]:
    """Largest contribution first. The top is linear in each event, so its slope gives every measure."""
    ranked = []
    ceiling = math.inf if values.frequencies else 1.0
    for name, slope in slopes.items():
        ranked.append(_measure(name, values.of[name] or 0.0, name in values.frequencies, slope, top, ceiling))
    return tuple(sorted(ranked, key=lambda found: -found.birnbaum * found.value))


def _measure(name: str, value: float, is_frequency: bool, slope: float, top: float, ceiling: float) -> Importance:
    without = top - value * slope
    if without < top * _RESOLUTION:
        without = 0.0
    higher = value * SENSITIVITY_FACTOR if is_frequency else min(value * SENSITIVITY_FACTOR, 1.0)
    return Importance(
        event=name,
        value=value,
        birnbaum=slope,
        fussell_vesely=min(value * slope / top, 1.0) if top else None,
        risk_achievement_worth=max(without + slope, 0.0) / top if top and not is_frequency else None,
        risk_reduction_worth=(top / without if without else math.inf) if top else None,
        top_if_lower=without + slope * value / SENSITIVITY_FACTOR,
        top_if_higher=min(max(without + slope * higher, 0.0), ceiling),
    )
