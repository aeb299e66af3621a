"""Britter and McQuaid's correlations for dense plumes and puffs (1988).

The straight-line fits to their curves are those of CCPS (1999), as GasDispersion.jl documents them.
"""

import math
from dataclasses import dataclass

import numpy as np

from qra.calc.dispersion.cloud import DISTANCES_M, Air, Array, Cloud, Model, Sampling, Source
from qra.calc.labels import MODEL_NAMES
from silapp.calc.messages import Message

GRAVITY = 9.80665


@dataclass(frozen=True)
class Curve:
    """log10 of the scaled distance against α: level, then rising, then perhaps level, then falling."""

    floor: float
    rising: tuple[float, float]
    ceiling: float
    falling: tuple[float, float]

    def at(self, alpha: float) -> float:
        rising, falling = (slope * alpha + intercept for slope, intercept in (self.rising, self.falling))
        return min(max(self.floor, rising), self.ceiling, falling)


# By the concentration as a share of that at the source.
PLUME = {
    0.1: Curve(1.75, (0.24, 1.88), math.inf, (-0.50, 1.78)),
    0.05: Curve(1.92, (0.36, 2.16), 2.06, (-0.56, 1.96)),
    0.02: Curve(2.08, (0.45, 2.39), 2.25, (-0.54, 2.16)),
    0.01: Curve(2.25, (0.49, 2.59), 2.45, (-0.52, 2.35)),
    0.005: Curve(2.40, (0.59, 2.80), 2.63, (-0.48, 2.56)),
    0.002: Curve(2.60, (0.39, 2.87), 2.77, (-0.50, 2.71)),
}
PUFF = {
    0.1: Curve(0.70, (0.26, 0.81), 0.93, (0, 0.93)),
    0.05: Curve(0.85, (0.26, 1.00), math.inf, (-0.12, 1.12)),
    0.02: Curve(0.95, (0.36, 1.19), math.inf, (-0.26, 1.38)),
    0.01: Curve(1.15, (0.34, 1.39), math.inf, (-0.38, 1.66)),
    0.005: Curve(1.48, (0.26, 1.62), math.inf, (-0.30, 1.75)),
    0.002: Curve(1.83, (0, 1.83), math.inf, (-0.32, 1.92)),
    0.001: Curve(2.075, (0, 2.075), math.inf, (-0.27, 2.05)),
}


@dataclass(frozen=True)
class _Scales:
    volume: float
    """m³/s or m³."""
    gravity: float
    """Reduced by the air's buoyancy."""
    length_m: float
    alpha: float


def cloud(source: Source, air: Air, sampling: Sampling) -> Cloud:
    scales, x_m, wind = _scales(source, air), DISTANCES_M, air.weather.wind_m_s
    ratio = _dilution(PUFF if source.duration_s is None else PLUME, scales.alpha, x_m / scales.length_m)
    # Cold gas swells as it warms, so it takes up more of the mixture than the curves say.
    peak = ratio / (ratio + (1 - ratio) * source.temperature_k / air.temperature_k)
    nothing = np.zeros_like(x_m)
    if source.duration_s is not None:
        buoyancy_m = scales.volume * scales.gravity / wind**3
        half_width_m = scales.length_m + 8 * buoyancy_m + 2.5 * np.cbrt(buoyancy_m * x_m**2)
        passage_s = np.full_like(x_m, source.duration_s)
        return Cloud(x_m, peak, half_width_m, nothing, nothing, x_m / wind, passage_s)
    # The curves give the distance to the front, which is 0.4 u t plus the radius.
    times_s = np.geomspace(1e-4, 1e7, 400)
    radii_m = np.sqrt(scales.length_m**2 + 1.2 * times_s * math.sqrt(scales.gravity * scales.volume))
    fronts_m = 0.4 * wind * times_s + radii_m
    radius_m, arrival_s = np.interp(x_m, fronts_m, radii_m), np.interp(x_m, fronts_m, times_s)
    return Cloud(x_m, peak, radius_m, nothing, nothing, arrival_s, 2 * radius_m / (0.4 * wind))


def limits(source: Source, air: Air, lower_limit: float | None) -> list[Message]:
    found = []
    if _scales(source, air).alpha > 1:
        found.append(Message("Britter-McQuaid's curves end at α = 1 and are used beyond it."))
    if air.weather.stability in "EF":
        found.append(Message("Britter-McQuaid knows nothing of stability and is used in stable weather."))
    if source.liquid_fraction:
        found.append(Message("Britter-McQuaid is for gas and is used for a release with droplets."))
    if lower_limit is None:
        found.append(Message("Britter-McQuaid's curves end near 0.1 % and are extended to toxic levels."))
    return found


def _scales(source: Source, air: Air) -> _Scales:
    wind, volume = air.weather.wind_m_s, source.amount / source.vapour_kg_per_m3
    gravity = GRAVITY * (source.vapour_kg_per_m3 / air.kg_per_m3 - 1)
    if source.duration_s is None:
        side_m = math.cbrt(volume)
        return _Scales(volume, gravity, side_m, 0.5 * math.log10(gravity * side_m / wind**2))
    return _Scales(volume, gravity, math.sqrt(volume / wind), 0.2 * math.log10(gravity**2 * volume / wind**5))


def _dilution(curves: dict[float, Curve], alpha: float, scaled_x: Array) -> Array:
    """Straight between the curves on logarithmic axes, and with the inverse square of x outside them."""
    knots = np.maximum.accumulate([curve.at(min(alpha, 1.0)) for curve in curves.values()])
    log_x = np.log10(scaled_x)
    beyond = log_x - np.clip(log_x, knots[0], knots[-1])
    ratio = 10 ** (np.interp(log_x, knots, np.log10(list(curves))) - 2 * beyond)
    return np.asarray(np.minimum(ratio, 1.0))


BRITTER_MCQUAID = Model(
    label=MODEL_NAMES["britter_mcquaid"],
    description=Message(
        "Dense gas: Britter and McQuaid's correlations (1988). Unconfirmed: the widths of plume and puff."
    ),
    cloud=cloud,
    limits=limits,
    applies=lambda source, air: source.vapour_kg_per_m3 > air.kg_per_m3,
)
