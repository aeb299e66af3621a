"""The thesis' own method (chapter 8 and Bilaga 5): choose distances, and find what can reach them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from qra.calc.consequences import Progress, events_of
from qra.calc.dispersion.cloud import Air
from qra.calc.dispersion.models import model_for
from qra.calc.footprints import Case, run_model
from qra.calc.inputs import Analysis, Equipment, Release
from qra.calc.losses import LONGEST_RELEASE_S
from qra.calc.reduced import Reduction, release_like
from qra.calc.release import diameter_for_m
from qra.calc.scenarios import naming
from qra.calc.sources import Event, source_of
from qra.calc.weather import AVERAGE_WEATHER, WeatherClass
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import at_least
from silapp.calc.working import Step

VESSEL_TO_HOLE = 10
MAX_DISTANCES = 12
DISTANCE_RANGE_M = (10.0, 20_000.0)
AMOUNT_RANGE = {False: (0.1, 1e7), True: (1e-3, 1e5)}


@dataclass(frozen=True)
class Threshold:
    """What it takes to reach a distance. None is more than any plant holds."""

    distance_m: float
    mass_kg: float | None
    rate_kg_per_s: float | None


@dataclass(frozen=True, kw_only=True)
class DistanceReduction(Reduction):
    thresholds: tuple[Threshold, ...]
    """From the longest distance down, for each substance and release point in turn."""


def scenarios_by_distance(
    analysis: Analysis,
    distances: Sequence[float | Threshold],
    weather: WeatherClass = AVERAGE_WEATHER,
    progress: Progress = lambda done, total: None,
) -> DistanceReduction:
    """A distance in metres is solved for with the analysis' model. A Threshold is taken as it is."""
    _check(distances)
    parts = defaultdict(list)
    for event in events_of(analysis):
        parts[event.substance, event.point].append(event)
    tally, thresholds = _Tally(), list[Threshold]()
    for events in parts.values():
        for distance in sorted(distances, key=_metres, reverse=True):
            progress(len(thresholds), len(parts) * len(distances))
            known = isinstance(distance, Threshold) and distance
            thresholds.append(known or _solve(analysis, events, _metres(distance), weather))
            tally.add(events, thresholds[-1])
    no_diameter = Message("the least diameter of {tags}", tags=list(tally.unmeasured))
    return DistanceReduction(
        releases=tuple(tally.releases),
        stands_for=tally.stands_for,
        thresholds=tuple(thresholds),
        missing=(no_diameter,) if tally.unmeasured else (),
        steps=tuple(tally.steps),
        warnings=(Message("The method says nothing of the risk nearer than its shortest distance."),),
    )


class _Tally:
    """Counts each item once for a mass and once for a rate, at the longest distance that it reaches."""

    def __init__(self) -> None:
        self.releases: list[Release] = []
        self.stands_for: dict[str, tuple[str, ...]] = {}
        self.steps: list[Step] = []
        self.unmeasured: dict[str, None] = {}
        self._counted: set[str] = set()

    def add(self, events: list[Event], threshold: Threshold) -> None:
        for continuous, amount in ((False, threshold.mass_kg), (True, threshold.rate_kg_per_s)):
            left = [
                event
                for event in events
                if event.scenario.continuous == continuous and event.scenario.id not in self._counted
            ]
            if amount and (able := [event for event in left if self._can_give(event, amount)]):
                self._counted |= {event.scenario.id for event in able}
                self._record(able, amount, threshold.distance_m)

    def _can_give(self, event: Event, amount: float) -> bool:
        item = event.scenario.inputs
        if at_least(event.scenario.amount or 0.0, amount):
            return True
        # A large hole in a vessel has the frequency of its release in ten minutes.
        if not (isinstance(item, Equipment) and event.scenario.is_emptying):
            return False
        if item.diameter_m is None:
            self.unmeasured[item.tag] = None
            return False
        return at_least(item.diameter_m, VESSEL_TO_HOLE * diameter_for_m(event.state, "hole", amount))

    def _record(self, able: list[Event], amount: float, distance_m: float) -> None:
        name, frequency = f"D{len(self.releases) + 1}", sum(event.frequency_per_year for event in able)
        alike = [event for event in able if event.state.liquid] or able
        self.releases.append(release_like(alike, name, frequency, amount))
        self.stands_for[name] = tuple(dict.fromkeys(event.scenario.tag for event in able))
        label = Message("Frequency of {name}, which reaches {distance} m", name=name, distance=distance_m)
        formula = Message("the sum over {tags}", tags=self.stands_for[name])
        self.steps.append(Step(label, formula, frequency, Message("per year")))


def _solve(analysis: Analysis, events: list[Event], distance_m: float, weather: WeatherClass) -> Threshold:
    """For the state of the part's largest release, and its worse hazard."""
    largest = max(events, key=lambda event: (event.scenario.continuous, event.source.amount))
    air = Air(weather, analysis.ambient)

    def amount(duration_s: float | None) -> float | None:
        source = source_of(largest.state, 1.0, duration_s)
        cases = replace(largest, source=source, scenario=replace(largest.scenario, ignition=None)).cases
        with naming(largest.substance.name):
            found = [_amount_to_reach(analysis, case, air, distance_m) for case in cases]
        return min(filter(None, found), default=None)

    return Threshold(distance_m, amount(None), amount(LONGEST_RELEASE_S))


def _amount_to_reach(analysis: Analysis, case: Case, air: Air, distance_m: float) -> float | None:
    from scipy.optimize import brentq

    model = model_for(analysis.settings.dispersion_model, case.source, air)
    least, most = map(math.log, AMOUNT_RANGE[case.source.duration_s is not None])

    @cache
    def overshoot(log_amount: float) -> float:
        sized = replace(case, source=replace(case.source, amount=math.exp(log_amount)))
        return math.log(max(run_model(model, sized, air).distance_m, 1e-3) / distance_m)

    # Stepping out from the middle keeps the model away from absurd sizes unless they are needed.
    near = (least + most) / 2
    step = math.copysign(math.log(10), -overshoot(near))
    while least - 1e-6 <= (far := near + step) <= most + 1e-6:
        if overshoot(near) * overshoot(far) <= 0:
            return math.exp(brentq(overshoot, near, far, xtol=2e-3))
        near = far
    return None if step > 0 else math.exp(least)


def _metres(distance: float | Threshold) -> float:
    return distance.distance_m if isinstance(distance, Threshold) else float(distance)


def _check(distances: Sequence[float | Threshold]) -> None:
    low, high = DISTANCE_RANGE_M
    if not 1 <= len(distances) <= MAX_DISTANCES or not all(low <= _metres(d) <= high for d in distances):
        message = Message(
            "Choose 1 to {count} distances between {low} and {high} m.",
            count=MAX_DISTANCES,
            low=low,
            high=high,
        )
        raise Refusal(message, "distances")
