"""Societal risk: how often an accident kills N people or more."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from qra.calc.dispersion.cloud import FARTHEST_M, Array
from qra.calc.effects import Area
from qra.calc.individual import delayed_ignition
from qra.calc.inputs import Analysis, PopulationCell, ReleasePoint
from qra.calc.outcomes import Outcome
from qra.calc.settings import Criteria
from qra.calc.winds import BEARINGS, BIN_DEG, Winds, polar
from silapp.calc.messages import Message, Refusal

# A cell is divided into parts this small, or as small as they look at 2° from the source.
FINEST_M = 25.0
FINEST_SHARE = 0.035
# Below this a count of deaths is the rounding of a running sum.
NOISE = 1e-9


@dataclass(frozen=True)
class Accidents:
    """Every outcome, weather, direction and period that kills, in order of falling deaths."""

    deaths: Array
    cumulative_per_year: Array
    expected_deaths: dict[str, float]
    """A year, by scenario."""

    def frequency_of(self, at_least: Array) -> Array:
        count = np.searchsorted(-self.deaths, -at_least * (1 - NOISE), side="right")
        return np.asarray(np.concatenate([[0.0], self.cumulative_per_year])[count])

    def curve(self) -> list[tuple[float, float]]:
        """(N, F) from one death up, at 40 points a decade and at the worst accident."""
        if not self.deaths.size or self.deaths[0] < 1:
            return []
        steps = 10 ** (np.arange(40 * math.log10(self.deaths[0])) / 40)
        deaths = np.append(steps, self.deaths[0])
        return list(zip(deaths.tolist(), self.frequency_of(deaths).tolist(), strict=True))

    def nearest_to_line(self, criteria: Criteria) -> tuple[float, float | None]:
        """The greatest ratio of F to the criterion, and its N."""
        deaths = self.deaths[self.deaths >= criteria.societal_deaths * (1 - NOISE)]
        if not deaths.size:
            return 0.0, None
        ratios = self.cumulative_per_year[: len(deaths)] / societal_limit(criteria, deaths)
        return float(ratios.max()), float(deaths[ratios.argmax()])


def societal_limit(criteria: Criteria, deaths: Array | float) -> Array:
    """
    >>> f"{societal_limit(Criteria(), 100):.0e}"
    '1e-07'
    """
    scaled = np.divide(criteria.societal_deaths, deaths)
    return np.asarray(criteria.societal_frequency_per_year * scaled**criteria.societal_slope)


def check_population(cells: Sequence[PopulationCell], points: Iterable[ReleasePoint]) -> None:
    """People in other coordinates than the releases would be out of reach, and the site would pass."""
    for point in points:
        if all(math.hypot(cell.x_m - point.x_m, cell.y_m - point.y_m) > FARTHEST_M for cell in cells):
            message = Message(
                "All the population is over {limit} km from the release point {name}. "
                "Give both in the same coordinates.",
                limit=FARTHEST_M / 1000,
                name=point.name,
            )
            raise Refusal(message, "population")
    seen = set()
    for cell in cells:
        if (cell.x_m, cell.y_m) in seen:
            message = Message("The population at x = {x}, y = {y} is given twice.", x=cell.x_m, y=cell.y_m)
            raise Refusal(message, "population")
        seen.add((cell.x_m, cell.y_m))


def count_deaths(analysis: Analysis, outcomes: Iterable[Outcome], winds: Winds) -> Accidents:
    constants = analysis.constants
    indoors = np.array([[constants.indoors_by_day], [constants.indoors_by_night]])
    crowds: dict[ReleasePoint, _Crowd] = {}
    deaths, frequencies = [np.zeros(0)], [np.zeros(0)]
    expected: dict[str, float] = defaultdict(float)
    for outcome in outcomes:
        point = outcome.event.point
        if point not in crowds:
            crowds[point] = _Crowd(analysis.population, point)
        crowd = crowds[point]
        if outcome.reach_m <= crowd.nearest_m:
            continue
        dead = np.zeros((2, BEARINGS))
        for zone in outcome.zones:
            share = zone.indoors * indoors + zone.outdoors * (1 - indoors)
            dead += share * crowd.within(zone.area, zone.fading(crowd.nearer_than(zone.area.reach_m)))
        frequency = outcome.frequency_per_year * winds.share[outcome.weather]
        if outcome.unlit:
            frequency = frequency * delayed_ignition(analysis.settings, crowd.within(outcome.unlit))
        counts = (dead > NOISE) & (frequency > 0)
        deaths.append(dead[counts])
        frequencies.append(frequency[counts])
        expected[outcome.event.scenario.id] += float(deaths[-1] @ frequencies[-1])
    everyone = np.concatenate(deaths)
    order = np.argsort(-everyone)
    return Accidents(everyone[order], np.cumsum(np.concatenate(frequencies)[order]), dict(expected))


class _Crowd:
    """The population as seen from a release point, nearest first."""

    def __init__(self, cells: Sequence[PopulationCell], point: ReleasePoint) -> None:
        table = np.array([(c.x_m - point.x_m, c.y_m - point.y_m, c.size_m, c.day, c.night) for c in cells])
        east_m, north_m, people = _divided(table)
        r_m, bearing_deg = polar(east_m, north_m)
        order = np.argsort(r_m)
        self._r_m, self._people = np.maximum(r_m[order], 1e-3), people[:, order]
        self._bins = bearing_deg[order] / BIN_DEG + BEARINGS
        self.nearest_m = float(self._r_m[0])

    def nearer_than(self, reach_m: float) -> Array:
        return self._r_m[: np.searchsorted(self._r_m, reach_m)]

    def within(self, area: Area, weight: Array | float = 1.0) -> Array:
        """The people in the area, by period and by the bearing that it is turned to.

        Each person is in it over a range of bearings. Adding them where that starts and taking them away
        where it ends gives all bearings in one running sum, over three turns to spare the wrapping.
        """
        r_m = self.nearer_than(area.reach_m)
        half, bins = area.half_angle_deg(r_m) / BIN_DEG, self._bins[: len(r_m)]
        edges = np.concatenate([bins - half, bins + half])
        whole, rest = edges.astype(int), edges % 1
        counts = []
        for people in self._people[:, : len(r_m)] * weight:
            change = np.concatenate([people, -people])
            steps = np.bincount(whole, change * (1 - rest), 3 * BEARINGS)
            steps += np.bincount(whole + 1, change * rest, 3 * BEARINGS)
            counts.append(np.cumsum(steps).reshape(3, BEARINGS).sum(axis=0))
        return np.maximum(counts, 0.0)


def _divided(cells: Array) -> tuple[Array, Array, Array]:
    """East, north, and people by period, of the parts of all cells."""
    east_m, north_m, size_m = cells[:, :3].T
    finest_m = np.maximum(FINEST_M, FINEST_SHARE * np.hypot(east_m, north_m))
    sides = np.maximum(np.ceil(size_m / finest_m), 1).astype(int)
    cell = np.repeat(np.arange(len(cells)), sides**2)
    side = sides[cell]
    row, column = np.divmod(np.arange(len(cell)) - (np.cumsum(sides**2) - sides**2)[cell], side)
    across, up = (size_m[cell] * ((index + 0.5) / side - 0.5) for index in (column, row))
    return east_m[cell] + across, north_m[cell] + up, cells[cell, 3:].T / side**2
