"""What a dispersion model is given, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from qra.calc.fluids import AIR_KG_PER_MOL, ZERO_CELSIUS_K, ideal_gas_density
from qra.calc.settings import Ambient
from qra.calc.substances import Properties
from qra.calc.weather import WeatherClass
from silapp.calc.messages import Message

Array = NDArray[np.float64]

FARTHEST_M = 100_000.0
DISTANCES_M = np.geomspace(0.01, FARTHEST_M, 400)


@dataclass(frozen=True)
class Source:
    """A release that has expanded to the atmosphere's pressure. All of it is airborne."""

    properties: Properties
    amount: float
    """kg/s, or kg when there is no duration."""
    duration_s: float | None
    temperature_k: float
    liquid_fraction: float = 0.0
    velocity_m_per_s: float = 0.0
    height_m: float = 1.0
    pool_area_m2: float | None = None
    """For vapour that rises from a pool instead of a jet."""

    @property
    def vapour_kg_per_m3(self) -> float:
        return ideal_gas_density(self.properties.molar_mass_kg_per_mol, self.temperature_k)

    @property
    def kg_per_m3(self) -> float:
        liquid_volume = self.liquid_fraction / self.properties.liquid_density_kg_per_m3
        return 1 / ((1 - self.liquid_fraction) / self.vapour_kg_per_m3 + liquid_volume)


@dataclass(frozen=True)
class Air:
    weather: WeatherClass
    ambient: Ambient

    @property
    def temperature_k(self) -> float:
        return self.ambient.temperature_c + ZERO_CELSIUS_K

    @property
    def kg_per_m3(self) -> float:
        return ideal_gas_density(AIR_KG_PER_MOL, self.temperature_k)

    def pure_kg_per_m3(self, source: Source) -> float:
        """Turns a volume fraction into a mass concentration."""
        return ideal_gas_density(source.properties.molar_mass_kg_per_mol, self.temperature_k)


@dataclass(frozen=True)
class Sampling:
    averaging_s: float
    height_m: float | None
    """None is the height where the concentration is greatest."""
    reach_m: float
    """The cloud must be followed at least this far."""


@dataclass(frozen=True)
class Cloud:
    """The cloud as its centre passes each distance. Across the wind it is a flat core with Gaussian edges."""

    x_m: Array
    peak: Array
    """The volume fraction on the centre line."""
    core_m: Array
    """Half the core's width."""
    edge_m: Array
    """The edges' standard deviation."""
    aspect: Array
    """A puff's length over its width, and 0 in a plume."""
    arrival_s: Array
    passage_s: Array

    def across(self, y_m: Array) -> Array:
        """The share of the peak at y. The last axis runs along x."""
        from scipy.special import erf

        edge = np.sqrt(2) * np.maximum(self.edge_m, 1e-6)
        core = np.maximum(self.core_m, 1e-4 * edge)
        return np.asarray((erf((y_m + core) / edge) - erf((y_m - core) / edge)) / (2 * erf(core / edge)))

    def is_finite(self) -> bool:
        return all(np.isfinite(getattr(self, field.name)).all() for field in fields(self))

    def refined(self, times: int) -> "Cloud":
        """With more rows in between, where the concentration falls geometrically."""
        old = np.arange(len(self.x_m))
        new = np.linspace(0, old[-1], old[-1] * times + 1)
        columns = {field.name: np.interp(new, old, getattr(self, field.name)) for field in fields(self)}
        columns["peak"] = np.exp(np.interp(new, old, np.log(np.maximum(self.peak, 1e-30))))
        return Cloud(**columns)


@dataclass(frozen=True)
class Model:
    label: Message
    description: Message
    cloud: Callable[[Source, Air, Sampling], Cloud]
    limits: Callable[[Source, Air, float | None], list[Message]]
    """How a case lies outside what the model is known to hold for. Gets the LFL, or None for a toxic."""
    applies: Callable[[Source, Air], bool]


def is_dense(source: Source, air: Air) -> bool:
    return source.kg_per_m3 > air.kg_per_m3


def last_crossing(x_m: Array, values: Array, level: float) -> float:
    """The farthest x with at least this level, or 0 when it is never reached.

    >>> round(last_crossing(np.array([10.0, 20, 30]), np.array([8.0, 4, 1]), 2), 6)
    25.0
    """
    above = np.flatnonzero(values >= level)
    if not above.size:
        return 0.0
    last = above[-1]
    if last == len(x_m) - 1:
        raise StillAbove(f"the level is still exceeded at {x_m[-1]:.0f} m")
    share = np.log(values[last] / level) / np.log(values[last] / max(values[last + 1], 1e-300))
    return float(x_m[last] + share * (x_m[last + 1] - x_m[last]))


class StillAbove(ArithmeticError):
    """The model stopped before the cloud had thinned enough."""
