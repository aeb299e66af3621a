"""The propylene refrigeration system of the Stenungsund thesis, in invented surroundings."""

import csv
from importlib.resources import files

from qra.calc.inputs import (
    Analysis,
    Equipment,
    Holding,
    Installation,
    Override,
    PopulationCell,
    Position,
    Release,
    ReleasePoint,
)
from qra.calc.settings import THESIS, Ambient
from qra.calc.tables import read_rows
from qra.calc.weather import WeatherRow
from silapp.calc.messages import Message

# Texts are messages, so that they are found for translation.
EQUIPMENT_NOTE = Message("The equipment is that of Bilaga 1 in the Stenungsund QRA thesis.")
WEATHER_NOTE = Message(
    "The weather is an example, from NREL's TMY3 year for Sand Point, Alaska. It is not Stenungsund's."
)
POPULATION_NOTE = Message("The population, from 400 m out, and the site boundary are invented.")
NAME = str(Message("Propylene refrigeration"))
# The thesis' 7.1: the starred rows of its Bilaga 1, and pipe 14a, which its sum includes.
REPRESENTED = (
    *(f"{vessel}/1b" for vessel in ("D-1984", "D-1985", "D-1982")),
    *(f"{pipe}/1" for pipe in (5, 7, 11, 12, 13, "14a", "16a", "16b", "17a", "17b", "19a", "19b", "19c", 20)),
)
# The thesis' 8.3.1.
DISTANCES_M = (400.0, 500.0, 700.0)
# The thesis' 7.2, which gives no pressure. 6 barg is that of most of its 14-inch pipe.
EXPERT_RELEASES = (
    Release(
        name=str(Message("Hole in a 14-inch pipe")),
        substance="propylene",
        phase="liquid",
        pressure_barg=6,
        rate_kg_per_s=124,
        frequency_per_year=1e-5,
        ignition="delayed",
    ),
    Release(
        name="BLEVE",
        substance="propylene",
        phase="liquid",
        pressure_barg=6,
        mass_kg=20_000,
        frequency_per_year=1e-7,
        ignition="direct",
    ),
)
DIMENSIONING_RELEASE = Release(
    name=str(Message("Rupture of a 12-inch pipe")),
    substance="propylene",
    phase="liquid",
    pressure_barg=7,
    rate_kg_per_s=500,
)


def analysis() -> Analysis:
    # Bilaga 1 gives the compressor no pressure. Its last stage is at 13 barg (6.1).
    equipment = read_rows(Equipment, _table("propylene_equipment.csv"), substance="propylene", pressure_barg=13)
    held = Holding(substance="propylene", mass_kg=sum(item.count * (item.mass_kg or 0) for item in equipment))
    reason = str(Message("Thesis, 6.4.1 and Bilaga 1: the compressor drives the flow until it is stopped after 30 s."))
    return Analysis(
        installations=[Installation(name=NAME, x_m=0, y_m=0, holdings=[held])],
        points=[ReleasePoint(name=NAME, x_m=0, y_m=0)],
        equipment=equipment,
        overrides=[
            Override(scenario="KOMPRESSORN/1", rate_kg_per_s=119, duration_s=30, reason=reason),
            Override(scenario="KOMPRESSORN/2", rate_kg_per_s=12, duration_s=30, reason=reason),
        ],
        weather=read_rows(WeatherRow, _table("weather_example_sand_point.csv")),
        population=_population(),
        boundary=[Position(x_m=x, y_m=y) for x, y in ((-350, -300), (350, -300), (350, 300), (-350, 300))],
        housing=[Position(x_m=400, y_m=0)],
        settings=THESIS,
        ambient=Ambient(temperature_c=7),
    )


def _population() -> list[PopulationCell]:
    """Hectares of scattered houses to the east, a town to the south-east and workshops to the north."""
    districts = [
        (range(450, 851, 100), range(-250, 251, 100), 1, 2),
        (range(650, 1451, 100), range(-1250, -549, 100), 12, 20),
        (range(-250, 251, 100), range(550, 751, 100), 8, 1),
    ]
    return [
        PopulationCell(x_m=x, y_m=y, day=day, night=night) for xs, ys, day, night in districts for x in xs for y in ys
    ]


def _table(name: str) -> list[list[str]]:
    return list(csv.reader(files("qra.examples").joinpath(name).read_text(encoding="utf-8").splitlines()))
