"""Which scenarios make up the individual risk at a point."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from qra.calc.geometry import Point
from qra.calc.individual import risk_from
from qra.calc.outcomes import Effect, Outcome
from qra.calc.settings import Settings
from qra.calc.winds import Winds
from silapp.calc.messages import Message
from silapp.calc.working import Result, Step


@dataclass(frozen=True)
class Contribution:
    scenario: str
    risk_per_year: float
    share: float
    by_effect: dict[Effect, float]


@dataclass(frozen=True, kw_only=True)
class Ranking(Result):
    at: Point
    risk_per_year: float
    contributions: tuple[Contribution, ...]
    """The largest first."""


def rank(outcomes: Iterable[Outcome], winds: Winds, settings: Settings, at: Point) -> Ranking:
    found: dict[str, dict[Effect, float]] = defaultdict(lambda: defaultdict(float))
    for outcome in outcomes:
        is_within_reach = math.dist(at, (outcome.event.point.x_m, outcome.event.point.y_m)) <= outcome.reach_m
        if is_within_reach and (risk := risk_from(outcome, *at, winds, settings)):
            found[outcome.event.scenario.id][outcome.effect] += risk
    risks = {name: sum(by_effect.values()) for name, by_effect in found.items()}
    total = sum(risks.values(), 0.0)
    ranked = sorted(risks.items(), key=lambda item: -item[1])
    return Ranking(
        at=at,
        risk_per_year=total,
        contributions=tuple(Contribution(name, r, r / total, dict(found[name])) for name, r in ranked),
        steps=(Step(Message("Individual risk"), "Σ f · P_weather · P_ignition · P_death", total),),
    )
