"""The ground that a cloud makes deadly, seen from its source.

At each distance a footprint covers an arc to either side of the wind. Turning it with the wind is then
a matter of how often the wind blows within that arc, which leaves no spokes in the contours.
"""

from dataclasses import dataclass, replace

import numpy as np

from qra.calc.dispersion.cloud import (
    FARTHEST_M,
    Air,
    Array,
    Cloud,
    Sampling,
    Source,
    StillAbove,
    last_crossing,
)
from qra.calc.dispersion.models import MODELS
from qra.calc.probits import CUT_OFF, cut_off, lethality, toxic_probit
from qra.calc.settings import ModelName
from qra.calc.substances import Probit
from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input

# Shares of the reach, closest together at the source and at the tip, where the outline bends most.
STATIONS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
BREATHING_HEIGHT_M = 1.0
FLAMMABLE_SAMPLING = Sampling(averaging_s=1.0, height_m=None, reach_m=3000.0)


class Footprint(Input):
    model: ModelName
    distance_m: float
    """Where the centre of the cloud falls below the LFL, or 1 % lethality."""
    reach_m: float
    """The farthest edge, which in a puff lies beyond the centre."""
    travel_s: float
    """To `distance_m`."""
    half_angle_deg: list[float]
    """At each of the STATIONS. Empty when the cloud harms nobody."""
    lethality: list[float] = []
    """Of a toxic cloud, at the same stations."""


@dataclass(frozen=True)
class Case:
    """A source, and what makes its cloud deadly: its LFL or its probit."""

    source: Source
    hazard: float | Probit

    @property
    def lower_limit(self) -> float | None:
        return None if isinstance(self.hazard, Probit) else self.hazard


def run_model(model: ModelName, case: Case, air: Air) -> Footprint:
    """A run that fails is refused. It never passes for a harmless cloud."""
    sampling = FLAMMABLE_SAMPLING if case.lower_limit else _toxic_sampling(case.source)
    try:
        try:
            return _footprint(model, case, air, sampling)
        except StillAbove:
            return _footprint(model, case, air, replace(sampling, reach_m=FARTHEST_M))
    except Exception as error:  # A model from another package may raise anything.
        message = Message(
            "{model} failed in class {stability} at {wind} m/s: {error}",
            model=MODELS[model].label,
            stability=air.weather.stability,
            wind=air.weather.wind_m_s,
            error=str(error) or type(error).__name__,
        )
        raise Refusal(message) from error


def flammable_footprint(model: ModelName, cloud: Cloud, lower_limit: float) -> Footprint:
    distance_m = last_crossing(cloud.x_m, cloud.peak, lower_limit)
    low, high = np.zeros_like(cloud.x_m), cloud.core_m + 8 * cloud.edge_m
    for _ in range(20):
        middle = (low + high) / 2
        inside = cloud.peak * cloud.across(middle) >= lower_limit
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return _swept(model, cloud, distance_m, low, low * cloud.aspect)


def toxic_footprint(model: ModelName, cloud: Cloud, probit: Probit, pure_kg_per_m3: float) -> Footprint:
    centre, width_m = effective_cloud(cloud, probit, pure_kg_per_m3)
    distance_m = last_crossing(cloud.x_m, centre, CUT_OFF)
    # A puff that kills for certain also does so ahead of and behind its centre, upwind included.
    half_length_m = np.where(centre >= 1 - CUT_OFF, width_m / 2 * cloud.aspect, 0.0)
    footprint = _swept(model, cloud, distance_m, width_m / 2, half_length_m)
    if not footprint.reach_m:
        return footprint
    along = np.interp(STATIONS * footprint.reach_m, np.maximum.accumulate(cloud.x_m), centre)
    return footprint.model_copy(update={"lethality": rounded(along)})


def effective_cloud(cloud: Cloud, probit: Probit, pure_kg_per_m3: float) -> tuple[Array, Array]:
    """The lethality on the centre line, and the width that at this lethality kills as many as the cloud."""
    y_m = np.linspace(0, 1, 201)[:, None] * (1.01 * cloud.core_m + 6 * cloud.edge_m)
    mg_per_m3 = cloud.peak * cloud.across(y_m) * pure_kg_per_m3 * 1e6
    deaths = lethality(toxic_probit(probit, mg_per_m3, cloud.passage_s))
    integral_m = 2 * np.trapezoid(cut_off(deaths), y_m, axis=0)
    return deaths[0], integral_m / np.maximum(deaths[0], CUT_OFF)


def rounded(values: Array) -> list[float]:
    """Four digits are more than any model knows, and keep a stored result small."""
    return [float(f"{value:.4g}") for value in values]


def _toxic_sampling(source: Source) -> Sampling:
    averaging_s = min(max(source.duration_s or 0.0, 1.0), 600.0)
    return Sampling(averaging_s, BREATHING_HEIGHT_M, reach_m=20_000.0)


def _footprint(model: ModelName, case: Case, air: Air, sampling: Sampling) -> Footprint:
    cloud = MODELS[model].cloud(case.source, air, sampling)
    if not cloud.is_finite():
        raise ArithmeticError("the result is not a number")
    cloud = cloud.refined(4)
    if isinstance(case.hazard, Probit):
        return toxic_footprint(model, cloud, case.hazard, air.pure_kg_per_m3(case.source))
    return flammable_footprint(model, cloud, case.hazard)


def _swept(model: ModelName, cloud: Cloud, distance_m: float, width_m: Array, length_m: Array) -> Footprint:
    """The ground under the cloud's path, given its half-width and, for a puff, its half-length."""
    if distance_m <= 0:
        return Footprint(model=model, distance_m=0, reach_m=0, travel_s=0, half_angle_deg=[])
    path_m = np.maximum.accumulate(cloud.x_m)
    live, puffs = path_m < distance_m, length_m > 0
    back_m = min(0.0, float(np.min(path_m - length_m, where=puffs, initial=0)))
    front_m = max(distance_m, float(np.max(path_m + length_m, where=puffs, initial=0)))
    x_m = np.unique(np.concatenate([np.linspace(back_m, front_m, 200), path_m[live], [distance_m]]))
    y_m = np.interp(x_m, [*path_m[live], distance_m], [*width_m[live], 0.0], left=0.0)
    offsets = (x_m[:, None] - path_m[puffs]) / length_m[puffs]
    ellipses_m = width_m[puffs] * np.sqrt(np.maximum(1 - offsets**2, 0))
    y_m = np.maximum(y_m, ellipses_m.max(axis=1, initial=0))
    reach_m, angles = _arcs(x_m, y_m)
    travel_s = float(np.interp(distance_m, path_m, cloud.arrival_s))
    distance_m, reach_m, travel_s = rounded(np.array([distance_m, reach_m, travel_s]))
    return Footprint(
        model=model, distance_m=distance_m, reach_m=reach_m, travel_s=travel_s, half_angle_deg=rounded(angles)
    )


def _arcs(x_m: Array, y_m: Array) -> tuple[float, Array]:
    """The outline's reach, and the widest angle at which it crosses the circle through each station."""
    radius, angle = np.hypot(x_m, y_m), np.degrees(np.arctan2(y_m, x_m))
    reach_m = float(radius.max())
    circles = np.clip(STATIONS, 1e-4, 1 - 1e-9)[:, None] * reach_m
    crosses = (radius[:-1] - circles) * (radius[1:] - circles) < 0
    share = (circles - radius[:-1]) / np.where(crosses, np.diff(radius), 1.0)
    widest = np.where(crosses, angle[:-1] + share * np.diff(angle), 0.0).max(axis=1)
    return reach_m, np.where(circles[:, 0] <= -x_m[0], 180.0, widest)
