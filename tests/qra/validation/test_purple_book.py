"""The worked example of the Purple Book's appendix 6.B: 100 kg/s of carbon monoxide, 361 m away."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from qra.calc.consequences import calculate_consequences, events_of
from qra.calc.dispersion import gaussian
from qra.calc.dispersion.cloud import Air, Sampling
from qra.calc.dispersion.models import MODELS
from qra.calc.footprints import effective_cloud
from qra.calc.inputs import ReleasePoint
from qra.calc.probits import toxic_probit
from qra.calc.risk import calculate_risk, rank_scenarios
from qra.calc.weather import WeatherClass
from tests.qra.calc.sites import release, site, weather

DISTANCE_M, SECTOR_SHARE = 361, 0.0368
CARBON_MONOXIDE = release(
    substance="carbon monoxide", phase="gas", temperature_c=9, rate_kg_per_s=100, frequency_per_year=5e-7
)
# The book's sector blows from the north. The rest of the year blows away from the point.
SITE = site(
    CARBON_MONOXIDE,
    weather=weather([SECTOR_SHARE, *[0] * 5, 1 - SECTOR_SHARE, *[0] * 5]),
    points=[ReleasePoint(name="Stack", x_m=0, y_m=DISTANCE_M)],
)


def books_sigmas(stability, x_m):
    """The power laws, scaled to 28.8 m and 10.3 m at the point."""
    (sigma_y, sigma_z), (at_y, at_z) = (gaussian.power_laws(stability, x) for x in (x_m, DISTANCE_M))
    return sigma_y * 28.8 / at_y, sigma_z * 10.3 / at_z


def test_each_step():
    [event] = events_of(SITE)
    air, probit = Air(WeatherClass(stability="D", wind_m_s=5), SITE.ambient), event.substance.probit
    cloud = gaussian.cloud(event.source, air, Sampling(600, 1.0, 1000), books_sigmas)
    density = air.pure_kg_per_m3(event.source)
    columns = cloud.peak * density * 1e6, *effective_cloud(cloud, probit, density)
    mg_per_m3, lethality, width_m = (np.interp(DISTANCE_M, cloud.x_m, column) for column in columns)
    assert round(mg_per_m3, -2) == 21_300
    assert toxic_probit(probit, mg_per_m3, 1800) == pytest.approx(5.97, abs=0.005)
    assert lethality == pytest.approx(0.835, abs=0.003)
    assert width_m == pytest.approx(86.2, rel=0.01)
    covered = 12 * width_m / (2 * math.pi * DISTANCE_M)
    assert f"{5e-7 * SECTOR_SHARE * lethality * covered:.1e}" == "7.0e-09"


def test_our_own_summation(monkeypatch):
    model = replace(MODELS["gaussian"], cloud=partial(gaussian.cloud, sigmas=books_sigmas))
    monkeypatch.setitem(MODELS, "gaussian", model)
    stored = calculate_consequences(SITE)
    grid = calculate_risk(SITE, stored).grid
    on_grid = np.interp(0, grid.y_m, np.array(grid.risk_per_year)[:, grid.x_m.index(0)])
    at_point = rank_scenarios(SITE, stored, 0, 0).risk_per_year
    print(f"Appendix 6.B: {at_point:.3g} at the point and {on_grid:.3g} on the grid")
    assert [at_point, on_grid] == pytest.approx([7.0e-9] * 2, rel=0.1)
