"""Who dies in a fireball, a jet fire, a flash fire, an explosion or a toxic cloud (Purple Book chapter 5)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qra.calc.dispersion.cloud import Array
from qra.calc.footprints import STATIONS, Footprint
from qra.calc.probits import (
    CUT_OFF,
    LONGEST_HEAT_EXPOSURE_S,
    cut_off,
    heat_for_w_per_m2,
    heat_probit,
    lethality,
)
from qra.calc.settings import Constants

DEADLY_HEAT_W_PER_M2 = 35_000.0
CLOTHED_SHARE = 0.14
TOXIC_INDOOR_SHARE = 0.1
BLAST_INDOOR_SHARE = 0.025
# The lethalities at which a jet fire's surroundings are divided into rings.
HEAT_RINGS = (0.9, 0.7, 0.5, 0.3, 0.15, 0.05, CUT_OFF)

OfDistance = Callable[[Array], Array]


@dataclass(frozen=True)
class Area:
    """Ground that lies symmetrically about the wind, as the half-angle it covers at each distance."""

    reach_m: float
    half_angle_deg: OfDistance

    def __or__(self, other: "Area") -> "Area":
        def widest(r_m: Array) -> Array:
            return np.maximum(self.half_angle_deg(r_m), other.half_angle_deg(r_m))

        return Area(max(self.reach_m, other.reach_m), widest)


@dataclass(frozen=True)
class Zone:
    """The share who die in an area. Zones of one outcome lie within each other, and their shares add."""

    area: Area
    unprotected: float
    """For individual risk."""
    indoors: float
    outdoors: float
    fading: OfDistance = np.ones_like
    """Multiplies all three."""


@dataclass(frozen=True)
class Fireball:
    radius_m: float
    duration_s: float
    height_m: float
    radiated_w: float

    def heat_w_per_m2(self, ground_distance_m: Array) -> Array:
        """On a surface that faces the centre."""
        return self.radiated_w / (4 * np.pi * (ground_distance_m**2 + self.height_m**2))

    def distance_to_m(self, w_per_m2: float) -> float:
        return math.sqrt(max(self.radiated_w / (4 * math.pi * w_per_m2) - self.height_m**2, 0.0))


def circle(radius_m: float, downwind_m: float = 0.0) -> Area:
    """
    >>> circle(1, downwind_m=1).half_angle_deg(np.array([1.0, 3.0])).round().tolist()
    [60.0, 0.0]
    """

    def half_angle_deg(r_m: Array) -> Array:
        cosine = (r_m**2 + downwind_m**2 - radius_m**2) / np.maximum(2 * r_m * downwind_m, 1e-12)
        return np.asarray(np.degrees(np.arccos(np.clip(cosine, -1, 1))))

    return Area(radius_m + downwind_m, half_angle_deg)


def area_of(footprint: Footprint) -> Area:
    stations_m, angles = STATIONS * footprint.reach_m, np.array(footprint.half_angle_deg)
    return Area(footprint.reach_m, lambda r_m: np.interp(r_m, stations_m, angles, right=0.0))


def fireball(mass_kg: float, heat_j_per_kg: float, pressure_pa: float, constants: Constants) -> Fireball:
    radius_m, duration_s = 3.24 * mass_kg**0.325, 0.852 * mass_kg**0.26
    share = constants.fireball_radiation_coefficient * pressure_pa**constants.fireball_radiation_exponent
    radiated_w = min(share, 1.0) * constants.transmissivity * mass_kg * heat_j_per_kg / duration_s
    return Fireball(radius_m, duration_s, constants.fireball_height_radii * radius_m, radiated_w)


def fireball_zones(ball: Fireball) -> list[Zone]:
    deadly_m = max(ball.radius_m, ball.distance_to_m(DEADLY_HEAT_W_PER_M2))
    reach_m = ball.distance_to_m(heat_for_w_per_m2(CUT_OFF, ball.duration_s))

    def burns(r_m: Array) -> Array:
        deaths = cut_off(lethality(heat_probit(ball.heat_w_per_m2(r_m), ball.duration_s)))
        return np.where(r_m < deadly_m, 0.0, deaths)

    return [Zone(circle(deadly_m), 1, 1, 1), Zone(circle(reach_m), 1, 0, CLOTHED_SHARE, burns)]


def jet_fire_zones(rate_kg_per_s: float, heat_j_per_kg: float, constants: Constants) -> list[Zone]:
    """A level flame along the wind that radiates from its middle, and kills within its own length."""
    middle_m = constants.jet_fire_length_coefficient * rate_kg_per_s**constants.jet_fire_length_exponent / 2
    radiated_w = constants.jet_fire_radiated_share * constants.transmissivity * rate_kg_per_s * heat_j_per_kg

    def within(w_per_m2: float) -> Area:
        return circle(max(math.sqrt(radiated_w / (4 * math.pi * w_per_m2)), middle_m), middle_m)

    # Each ring has the mean lethality of its two edges, and adds what it has over the ring outside it.
    levels = [(inner + outer) / 2 for inner, outer in pairwise((1.0, *HEAT_RINGS))]
    added = [inner - outer for inner, outer in pairwise((*levels, 0.0))]
    rings = [
        Zone(within(heat_for_w_per_m2(edge, LONGEST_HEAT_EXPOSURE_S)), share, 0, CLOTHED_SHARE * share)
        for edge, share in zip(HEAT_RINGS, added, strict=True)
    ]
    return [Zone(within(DEADLY_HEAT_W_PER_M2), 1 - levels[0], 1, 1 - CLOTHED_SHARE * levels[0]), *rings]


def flash_fire_zones(cloud: Area) -> list[Zone]:
    return [Zone(cloud, 1, 1, 1)]


def blast_radii_m(energy_j: float, constants: Constants) -> tuple[float, float]:
    """To 0.3 bar and to 0.1 bar.

    >>> [round(radius) for radius in blast_radii_m(1e12, Constants())]
    [300, 600]
    """
    scale = math.cbrt(constants.blast_energy_share * energy_j)
    return constants.blast_300_mbar_coefficient * scale, constants.blast_100_mbar_coefficient * scale


def explosion_zones(cloud: Area, centre_m: float, energy_j: float, constants: Constants) -> list[Zone]:
    strong_m, weak_m = blast_radii_m(energy_j, constants)
    deadly = cloud | circle(strong_m, centre_m)
    return [
        Zone(deadly, 1, 1 - BLAST_INDOOR_SHARE, 1),
        Zone(deadly | circle(weak_m, centre_m), 0, BLAST_INDOOR_SHARE, 0),
    ]


def toxic_zones(footprint: Footprint) -> list[Zone]:
    stations_m, deaths = STATIONS * footprint.reach_m, np.array(footprint.lethality)
    return [Zone(area_of(footprint), 1, TOXIC_INDOOR_SHARE, 1, lambda r_m: np.interp(r_m, stations_m, deaths))]
