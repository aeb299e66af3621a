"""Individual risk: the yearly probability of death for someone who stays at a point, unprotected."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from qra.calc.dispersion.cloud import Array
from qra.calc.inputs import ReleasePoint
from qra.calc.outcomes import Outcome
from qra.calc.settings import Settings
from qra.calc.winds import Winds, polar

DEGREES = np.arange(361.0)
HALF_ANGLES = np.arange(181.0)
RING_RATIO = 1.005


def delayed_ignition(settings: Settings, people: Array | float) -> Array:
    """The probability that the site, or one of the people in the cloud, ignites it.

    >>> round(float(delayed_ignition(Settings(site_ignition=0.9, person_ignition=0.08), 1)), 3)
    0.908
    """
    return np.asarray(1 - (1 - settings.site_ignition) * np.power(1 - settings.person_ignition, people))


def risk_from(outcome: Outcome, x_m: float, y_m: float, winds: Winds, settings: Settings) -> float:
    point = outcome.event.point
    r_m, bearing = polar(np.array([x_m - point.x_m]), np.array([y_m - point.y_m]))
    r_m = np.maximum(r_m, 1e-3)
    deaths = sum(
        zone.unprotected * zone.fading(r_m) * winds.within(outcome.weather, bearing, zone.area.half_angle_deg(r_m))
        for zone in outcome.zones
    )
    return _frequency_per_year(outcome, settings) * float(np.sum(deaths))


class RiskField:
    """The risk from each release point, tabulated by distance and bearing, and added up where asked."""

    def __init__(self, outcomes: Iterable[Outcome], winds: Winds, settings: Settings) -> None:
        by_point = defaultdict(list)
        for outcome in outcomes:
            by_point[outcome.event.point].append(outcome)
        arcs = {weather: winds.within(weather, DEGREES, HALF_ANGLES[:, None]) for weather in winds.share}
        self._tables: dict[ReleasePoint, tuple[Array, Array]] = {
            point: _table(found, arcs, settings) for point, found in by_point.items()
        }

    def at(self, x_m: Array, y_m: Array) -> Array:
        total = np.zeros(np.shape(x_m))
        for point, (rings_m, table) in self._tables.items():
            r_m, bearing = polar(x_m - point.x_m, y_m - point.y_m)
            ring, out = _split(np.interp(r_m, rings_m, np.arange(len(rings_m))), len(rings_m))
            ray, turn = _split(bearing, len(DEGREES))
            inner, outer = (table[i, ray] * (1 - turn) + table[i, ray + 1] * turn for i in (ring, ring + 1))
            total += inner * (1 - out) + outer * out
        return total


def _frequency_per_year(outcome: Outcome, settings: Settings) -> float:
    # The person whose risk it is counts as a source of ignition. Other people do not, or the contours
    # would move with the population.
    return outcome.frequency_per_year * (float(delayed_ignition(settings, 1.0)) if outcome.unlit else 1.0)


def _table(outcomes: Sequence[Outcome], arcs: dict[int | None, Array], settings: Settings) -> tuple[Array, Array]:
    """Sorts the deaths on each ring by the width of their arc. One product then turns them all."""
    reach_m = max(1.0, *(outcome.reach_m for outcome in outcomes))
    rings_m = RING_RATIO ** np.arange(np.log(reach_m) / np.log(RING_RATIO) + 2)
    deaths: dict[int | None, Array] = defaultdict(lambda: np.zeros((len(rings_m), len(HALF_ANGLES))))
    for outcome in outcomes:
        frequency = _frequency_per_year(outcome, settings)
        for zone in (zone for zone in outcome.zones if zone.unprotected):
            rings = np.arange(np.searchsorted(rings_m, zone.area.reach_m))
            weight = frequency * zone.unprotected * zone.fading(rings_m[rings])
            angle, rest = _split(zone.area.half_angle_deg(rings_m[rings]), len(HALF_ANGLES))
            deaths[outcome.weather][rings, angle] += weight * (1 - rest)
            deaths[outcome.weather][rings, angle + 1] += weight * rest
    return rings_m, np.sum([found @ arcs[weather] for weather, found in deaths.items()], axis=0)


def _split(index: Array, length: int) -> tuple[np.ndarray, Array]:
    """The whole part of a position in a table, and what is left towards the next entry."""
    whole = np.minimum(index.astype(int), length - 2)
    return whole, index - whole
