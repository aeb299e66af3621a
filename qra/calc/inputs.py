"""Everything that a user states about a site. Positions are metres east (x) and north (y) of its origin."""

from typing import Annotated, Literal

from pydantic import Field

from qra.calc.release import Diameter, Pressure, Temperature
from qra.calc.settings import Ambient, Constants, Criteria, Frequency, Grid, Probability, Settings
from qra.calc.states import Phase
from qra.calc.substances import Name, Substance
from qra.calc.weather import WeatherRow
from silapp.calc.methods import Input

Coordinate = Annotated[float, Field(ge=-1e7, le=1e7)]
Mass = Annotated[float, Field(ge=1e-3, le=1e9)]
Rate = Annotated[float, Field(ge=1e-6, le=1e6)]
Duration = Annotated[float, Field(ge=1, le=86_400)]
Height = Annotated[float, Field(ge=0, le=200)]
People = Annotated[float, Field(ge=0, le=1e7)]
Kind = Literal[
    "vessel",
    "filter",
    "process_vessel",
    "reactor",
    "hx_shell",
    "hx_tube",
    "pipe",
    "pump",
    "compressor",
    "relief_valve",
]
Ignition = Literal["direct", "delayed"]


class Position(Input):
    x_m: Coordinate
    y_m: Coordinate


class ReleasePoint(Position):
    name: Name


class Place(Position):
    name: Name


class Origin(Input):
    """Where x = 0, y = 0 lies, in WGS 84."""

    latitude_deg: Annotated[float, Field(ge=-89, le=89)]
    longitude_deg: Annotated[float, Field(ge=-180, le=180)]


class PopulationCell(Position):
    """People spread evenly over a square around the position."""

    day: People
    night: People
    size_m: Annotated[float, Field(ge=0, le=1000)] = 100.0


class Holding(Input):
    """For an explosive, the mass is its equivalent in TNT and the substance is only a name."""

    substance: Name
    mass_kg: Mass
    form: Literal["gas", "liquid", "solid"] = "gas"
    """Gas includes what is liquefied by pressure."""
    explosive: bool = False


class Installation(ReleasePoint):
    activity: Literal["process", "storage"] = "process"
    enclosed: bool = False
    holdings: list[Holding] = []


class Contents(Input):
    """What is released, from which state and where. None is a blank."""

    substance: Name
    phase: Phase | None = None
    pressure_barg: Pressure | None = None
    temperature_c: Temperature | None = None
    """Blank means the boiling point at that pressure."""
    point: Name | None = None
    """May be blank when the site has one release point."""
    height_m: Height = 1.0


class Equipment(Contents):
    tag: Name
    kind: Kind
    count: Annotated[int, Field(ge=1, le=100_000)] = 1
    volume_m3: Annotated[float, Field(ge=1e-6, le=1e6)] | None = None
    liquid_m3: Annotated[float, Field(ge=0, le=1e6)] | None = None
    mass_kg: Mass | None = None
    """In one item, in place of its volumes. For a pipe, pump or valve: the most that can flow out."""
    diameter_m: Diameter | None = None
    """Of a pipe, of the largest pipe on a pump or compressor, or a vessel's least."""
    length_m: Annotated[float, Field(gt=0, le=1e6)] | None = None
    rate_kg_per_s: Rate | None = None
    """Of a relief valve, or of a ruptured pump or compressor in place of its diameter."""


class Release(Contents):
    """A release stated outright: a rate makes it continuous, and a mass alone instantaneous."""

    name: Name
    frequency_per_year: Frequency | None = None
    mass_kg: Mass | None = None
    rate_kg_per_s: Rate | None = None
    duration_s: Duration | None = None
    ignition: Ignition | None = None
    """Blank divides the frequency by the probability of direct ignition."""


class Override(Input):
    scenario: Annotated[str, Field(min_length=1, max_length=210)]
    """One scenario, as “D-1/1a”, or both of a pair, as “D-1/1”."""
    reason: Annotated[str, Field(max_length=5000)]
    frequency_per_year: Frequency | None = None
    mass_kg: Mass | None = None
    rate_kg_per_s: Rate | None = None
    duration_s: Duration | None = None
    direct_ignition: Probability | None = None
    excluded: bool = False


class Analysis(Input):
    substances: Annotated[list[Substance], Field(max_length=200)] = []
    installations: Annotated[list[Installation], Field(max_length=1000)] = []
    points: Annotated[list[ReleasePoint], Field(max_length=100)] = []
    equipment: Annotated[list[Equipment], Field(max_length=5000)] = []
    releases: Annotated[list[Release], Field(max_length=5000)] = []
    overrides: Annotated[list[Override], Field(max_length=20_000)] = []
    weather: Annotated[list[WeatherRow], Field(max_length=10_000)] = []
    population: Annotated[list[PopulationCell], Field(max_length=50_000)] = []
    boundary: Annotated[list[Position], Field(max_length=1000)] = []
    housing: Annotated[list[Position], Field(max_length=1000)] = []
    """The nearest homes, for the selection numbers."""
    places: Annotated[list[Place], Field(max_length=20)] = []
    """Where the scenarios are ranked."""
    origin: Origin | None = None
    settings: Settings = Settings()
    ambient: Ambient = Ambient()
    constants: Constants = Constants()
    criteria: Criteria = Criteria()
    grid: Grid = Grid()
