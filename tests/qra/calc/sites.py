"""Small sites to test with."""

from qra.calc.consequences import calculate_consequences
from qra.calc.inputs import Analysis, Equipment, Position, Release
from qra.calc.risk import calculate_risk
from qra.calc.settings import Grid, Settings
from qra.calc.weather import WeatherRow

QUICK = Settings(dispersion_model="gaussian")


def weather(shares=(1 / 8,) * 8, stability="D", wind_m_s=5):
    """One class, with these shares by sector from north."""
    common = {"stability": stability, "wind_m_s": wind_m_s}
    return [
        WeatherRow(period=period, wind_from_deg=360 * i / len(shares), probability=share, **common)
        for period in ("day", "night")
        for i, share in enumerate(shares)
    ]


FROM_WEST = weather([0, 0, 0, 0, 0, 0, 1, 0])
LIQUID = {"substance": "propylene", "phase": "liquid", "pressure_barg": 6}


def release(**changes):
    return Release(**{"name": "R", "frequency_per_year": 1e-5, **LIQUID, **changes})


def item(kind, **changes):
    return Equipment(**{"tag": "T", "kind": kind, **LIQUID, **changes})


def site(*releases, **changes):
    given = {"releases": list(releases), "weather": weather(), "settings": QUICK, "grid": Grid(reach_m=1000)}
    return Analysis(**given | changes)


def square(half_m):
    return [Position(x_m=x * half_m, y_m=y * half_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def solve(analysis):
    return calculate_risk(analysis, calculate_consequences(analysis))
