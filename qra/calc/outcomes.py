"""The event tree: what can follow from a release."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from qra.calc import effects
from qra.calc.consequences import Consequences, case_key
from qra.calc.dispersion.cloud import Source
from qra.calc.effects import Area, Zone
from qra.calc.fluids import ZERO_CELSIUS_K, ideal_gas_density
from qra.calc.footprints import Case, Footprint
from qra.calc.inputs import Analysis
from qra.calc.sources import Event
from qra.calc.substances import Flammability

Effect = Literal["fireball", "jet_fire", "flash_fire", "explosion", "toxic"]


@dataclass(frozen=True)
class Outcome:
    event: Event
    effect: Effect
    share: float
    """Of the scenario's frequency, before the probabilities of the weather and of delayed ignition."""
    zones: list[Zone]
    weather: int | None = None
    """The index of a weather class, or None when the effect is the same in all."""
    unlit: Area | None = None
    """The cloud, when it has yet to find a source of ignition."""

    @property
    def frequency_per_year(self) -> float:
        return self.event.frequency_per_year * self.share

    @property
    def reach_m(self) -> float:
        return max(zone.area.reach_m for zone in self.zones)


def outcomes_of(analysis: Analysis, event: Event, consequences: Consequences) -> Iterator[Outcome]:
    yield from direct_outcomes(analysis, event)
    for case in event.cases:
        for weather, footprint in enumerate(consequences.footprints[case_key(case)]):
            yield from cloud_outcomes(analysis, event, case, footprint, weather)


def direct_outcomes(analysis: Analysis, event: Event) -> list[Outcome]:
    burning, source, constants = event.substance.flammability, event.source, analysis.constants
    if event.scenario.ignition != "direct" or not burning:
        return []
    heat = burning.heat_of_combustion_j_per_kg
    if source.duration_s:
        return [Outcome(event, "jet_fire", 1.0, effects.jet_fire_zones(source.amount, heat, constants))]
    share = analysis.settings.fireball_share
    ball = effects.fireball(source.amount, heat, event.state.pressure_pa, constants)
    cloud = effects.circle(_hemisphere_m(source, burning, analysis.ambient.temperature_c))
    outcomes = [Outcome(event, "fireball", share, effects.fireball_zones(ball))]
    for effect, part, zones in _burning(analysis, cloud, 0.0, source.amount * heat):
        outcomes.append(Outcome(event, effect, (1 - share) * part, zones))
    return [outcome for outcome in outcomes if outcome.share]


def cloud_outcomes(analysis: Analysis, event: Event, case: Case, footprint: Footprint, weather: int) -> list[Outcome]:
    burning, source = event.substance.flammability, event.source
    if not footprint.reach_m:
        return []
    if not (case.lower_limit and burning):
        return [Outcome(event, "toxic", 1.0, effects.toxic_zones(footprint), weather)]
    # All that has been released while the cloud grew to its full length takes part in an explosion.
    mass_kg = source.amount * (min(footprint.travel_s, source.duration_s) if source.duration_s else 1.0)
    cloud, energy_j = effects.area_of(footprint), mass_kg * burning.heat_of_combustion_j_per_kg
    return [
        Outcome(event, effect, share, zones, weather, unlit=cloud)
        for effect, share, zones in _burning(analysis, cloud, footprint.distance_m / 2, energy_j)
        if share
    ]


def _burning(
    analysis: Analysis, cloud: Area, centre_m: float, energy_j: float
) -> Iterator[tuple[Effect, float, list[Zone]]]:
    constants = analysis.constants
    yield "flash_fire", 1 - constants.explosion_share, effects.flash_fire_zones(cloud)
    yield (
        "explosion",
        constants.explosion_share,
        effects.explosion_zones(cloud, centre_m, energy_j, constants),
    )


def _hemisphere_m(source: Source, burning: Flammability, temperature_c: float) -> float:
    """The radius of the whole release, mixed to its LFL."""
    density = ideal_gas_density(source.properties.molar_mass_kg_per_mol, temperature_c + ZERO_CELSIUS_K)
    return math.cbrt(1.5 * source.amount / (density * burning.lower_limit) / math.pi)
