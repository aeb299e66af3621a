"""The choices and constants of an analysis. The defaults follow the Purple Book."""

from typing import Annotated, Literal

from pydantic import Field

from silapp.calc.methods import Input

Probability = Annotated[float, Field(ge=0, le=1)]
Share = Annotated[float, Field(gt=0, le=1)]
Factor = Annotated[float, Field(gt=0, le=1000)]
Frequency = Annotated[float, Field(ge=0, le=1000)]
Level = Annotated[float, Field(ge=1e-15, le=1)]
ModelName = Literal["slab", "jet", "britter_mcquaid", "gaussian"]


class Settings(Input):
    continuous_direct_ignition: bool = True
    rupture_sides: Literal[1, 2] = 2
    fireball_share: Probability = 0.7
    """Of instantaneous releases that ignite directly."""
    gas_continuous_releases: bool = True
    """When false, only a compressor's are kept."""
    site_ignition: Probability = 1.0
    person_ignition: Probability = 0.0
    dispersion_model: ModelName = "slab"
    interpolate: bool = True
    """When false, SLAB runs for every release instead of a ladder of sizes."""


THESIS = Settings(
    continuous_direct_ignition=False,
    rupture_sides=1,
    fireball_share=1.0,
    gas_continuous_releases=False,
    site_ignition=0.9,
    person_ignition=0.08,
)


class Ambient(Input):
    temperature_c: Annotated[float, Field(ge=-60, le=60)] = 9.0
    relative_humidity_percent: Annotated[float, Field(ge=0, le=100)] = 83.0
    roughness_m: Annotated[float, Field(ge=1e-5, le=3)] = 0.1


class Constants(Input):
    """`labels` says what each one is, and which are unconfirmed."""

    day_share: Probability = 0.44
    indoors_by_day: Probability = 0.93
    indoors_by_night: Probability = 0.99
    explosion_share: Probability = 0.4
    selection_least_distance_m: Factor = 100.0
    storage_factor: Factor = 0.1
    enclosed_factor: Factor = 0.1
    gas_factor: Factor = 10.0
    liquid_factor: Factor = 1.0
    solid_factor: Factor = 0.1
    fireball_height_radii: Factor = 2.0
    fireball_radiation_coefficient: Share = 0.00325
    fireball_radiation_exponent: Share = 0.32
    transmissivity: Share = 1.0
    blast_300_mbar_coefficient: Share = 0.03
    blast_100_mbar_coefficient: Share = 0.06
    blast_energy_share: Share = 1.0
    jet_fire_length_coefficient: Factor = 18.5
    jet_fire_length_exponent: Share = 0.41
    jet_fire_radiated_share: Share = 0.3


class Criteria(Input):
    """The Dutch criteria for a new plant. An existing plant has an individual risk of 1e-5."""

    individual_risk_per_year: Level = 1e-6
    societal_deaths: Annotated[float, Field(ge=1, le=1e6)] = 10.0
    """Where the F/N line starts."""
    societal_frequency_per_year: Level = 1e-5
    societal_slope: Annotated[float, Field(ge=0, le=5)] = 2.0


class Grid(Input):
    step_m: Annotated[float, Field(ge=1, le=1000)] = 25.0
    reach_m: Annotated[float, Field(ge=10, le=100_000)] = 2000.0
    """How far the grid goes beyond the outermost release points."""
    levels_per_year: Annotated[list[Level], Field(max_length=20)] = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8]
