import json
import math
from statistics import NormalDist

import numpy as np
import pytest

from qra.calc.consequences import calculate_consequences
from qra.calc.geojson import contours_as_geojson
from qra.calc.geometry import signed_area_m2
from qra.calc.inputs import Origin, Override, PopulationCell, ReleasePoint
from qra.calc.labels import AMBIENT, CONFIRMED, SETTINGS, UNCONFIRMED
from qra.calc.methods import METHODS
from qra.calc.risk import calculate_risk, rank_scenarios
from qra.calc.settings import Ambient, Constants, Criteria, Grid, Settings
from silapp.calc.messages import Refusal
from tests.qra.calc.sites import FROM_WEST, release, site, solve, square, weather

ALL_FIREBALL = Settings(fireball_share=1)
BLEVE = release(mass_kg=20_000, ignition="direct", frequency_per_year=2e-6)
PLUME = release(rate_kg_per_s=100, ignition="delayed")


def people(x_m, count, size_m=0):
    return [PopulationCell(x_m=x_m, y_m=0, day=count, night=count, size_m=size_m)]


def risk_at(analysis, x_m, y_m=0):
    return rank_scenarios(analysis, calculate_consequences(analysis), x_m, y_m).risk_per_year


def fireball_lethality(distance_m):
    radius, seconds = 3.24 * 20_000**0.325, 0.852 * 20_000**0.26
    emitted = 0.00325 * 701_325**0.32 * 20_000 * 46.2e6 / (4 * math.pi * radius**2 * seconds)
    flux = emitted * radius**2 / (distance_m**2 + (2 * radius) ** 2)
    return NormalDist(5).cdf(-36.38 + 2.56 * math.log(flux ** (4 / 3) * seconds))


def test_a_fireball_agrees_with_a_calculation_by_hand():
    analysis = site(BLEVE, settings=ALL_FIREBALL, population=people(220, 1000))
    outdoors = 0.44 * 0.07 + 0.56 * 0.01
    expected_deaths = 2e-6 * 1000 * outdoors * 0.14 * fireball_lethality(220)
    assert risk_at(analysis, 220) == pytest.approx(2e-6 * fireball_lethality(220))
    assert solve(analysis).societal.expected_deaths_per_year == pytest.approx(expected_deaths)


def test_a_fireballs_contour_is_the_circle_where_the_level_is_met():
    contour = next(c for c in solve(site(BLEVE, settings=ALL_FIREBALL)).contours if c.level_per_year == 1e-7)
    radii = np.hypot(*np.array(contour.polygons[0][0]).T)
    assert [2e-6 * fireball_lethality(r) for r in (radii.min(), radii.max())] == pytest.approx([1e-7] * 2, rel=0.03)
    assert contour.area_m2 == pytest.approx(math.pi * radii.mean() ** 2, rel=0.01)


def test_a_jet_fire_agrees_with_a_point_source_turned_by_hand():
    turn = np.linspace(0, math.pi, 2000)
    middle_m = 18.5 * 100**0.41 / 2
    flux = 0.3 * 100 * 46.2e6 / (4 * math.pi * (110**2 + middle_m**2 - 220 * middle_m * np.cos(turn)))
    burns = [NormalDist(5).cdf(-36.38 + 2.56 * math.log(q ** (4 / 3) * 20)) for q in flux]
    in_flame = flux > 0.3 * 100 * 46.2e6 / (4 * math.pi * middle_m**2)
    expected = 1e-5 * np.where(in_flame, 1, burns).mean()
    assert risk_at(site(release(rate_kg_per_s=100, ignition="direct")), 110) == pytest.approx(expected, rel=0.03)


def test_a_flash_fire_agrees_with_a_gaussian_plume_turned_by_hand():
    turn = np.linspace(-math.pi / 4, math.pi / 4, 20_001)
    x, y = 150 * np.cos(turn), 150 * np.sin(turn)
    sy, sz = 0.5 * 0.128 * x**0.905, 0.2 * x**0.76
    kg_per_m3 = 100 / (math.pi * 5 * sy * sz) * np.exp(-(y**2) / (2 * sy**2) - 1 / (2 * sz**2))
    expected = 1e-5 * (kg_per_m3 / 1.817 >= 0.02).mean() / 4
    assert risk_at(site(PLUME, constants=Constants(explosion_share=0)), 150) == pytest.approx(expected, rel=0.02)


def test_a_weak_blast_kills_a_fortieth_of_those_indoors_and_nobody_outside():
    # 1 t gives 0.3 bar within 108 m and 0.1 bar within 215 m.
    burst = release(mass_kg=1000, ignition="direct")
    analysis = site(burst, settings=Settings(fireball_share=0), population=people(200, 1000))
    indoors = 0.44 * 0.93 + 0.56 * 0.99
    assert solve(analysis).societal.expected_deaths_per_year == pytest.approx(0.4e-5 * 1000 * indoors * 0.025)
    assert [risk_at(analysis, x_m) for x_m in (105, 110)] == pytest.approx([0.4e-5, 0])


def test_a_toxic_cloud_kills_a_tenth_as_many_indoors():
    analysis = site(release(substance="chlorine", rate_kg_per_s=10), population=people(300, 100))
    exposed = 0.44 * (0.07 + 0.093) + 0.56 * (0.01 + 0.099)
    expected = 100 * exposed * risk_at(analysis, 300)
    assert solve(analysis).societal.expected_deaths_per_year == pytest.approx(expected, rel=1e-3)
    assert expected > 0


def test_the_risk_lies_downwind():
    analysis = site(PLUME, weather=FROM_WEST)
    assert risk_at(analysis, 250) > 1e-6
    assert risk_at(analysis, -250) == risk_at(analysis, 0, 250) == 0


def test_an_even_wind_rose_leaves_no_spokes():
    contour = solve(site(PLUME, constants=Constants(explosion_share=0))).contours[-2]
    radii = np.hypot(*np.array(contour.polygons[0][0]).T)
    assert radii.max() / radii.min() < 1.005


def test_the_grid_and_the_ranking_agree_for_several_release_points():
    points = [ReleasePoint(name="A", x_m=0, y_m=0), ReleasePoint(name="B", x_m=300, y_m=100)]
    releases = release(name="a", point="A", rate_kg_per_s=100), release(name="b", point="B", mass_kg=9000)
    analysis = site(*releases, points=points, weather=weather([0.3, 0.1, 0, 0.05, 0.05, 0.1, 0.3, 0.1]))
    stored = calculate_consequences(analysis)
    grid, ranking = calculate_risk(analysis, stored).grid, rank_scenarios(analysis, stored, 150, -25)
    on_grid = grid.risk_per_year[grid.y_m.index(-25)][grid.x_m.index(150)]
    shares = [contribution.share for contribution in ranking.contributions]
    assert on_grid == pytest.approx(ranking.risk_per_year, rel=0.01)
    assert (len(shares), sum(shares), shares) == (4, pytest.approx(1), sorted(shares, reverse=True))


def test_people_in_the_cloud_ignite_it():
    def deaths(**ignition):
        settings = Settings(dispersion_model="gaussian", **ignition)
        flash = Constants(explosion_share=0)
        risk = solve(site(PLUME, settings=settings, constants=flash, population=people(100, 10)))
        return risk.societal.expected_deaths_per_year

    assert deaths(site_ignition=0.5, person_ignition=0.08) / deaths() == pytest.approx(1 - 0.5 * 0.92**10, rel=0.01)


@pytest.mark.parametrize(("count", "ratio"), [(9, 0), (20, 0.8), (30, 1.8)])
def test_the_fn_curve_is_held_to_the_dutch_line(count, ratio):
    societal = solve(site(BLEVE, settings=ALL_FIREBALL, population=people(20, count, size_m=60))).societal
    assert societal.curve[0] == pytest.approx((1, 2e-6))
    assert societal.curve[-1][0] == pytest.approx(count)
    assert (societal.ratio_to_criterion, societal.meets_criterion) == (pytest.approx(ratio), ratio <= 1)


@pytest.mark.parametrize(("fence_m", "limit", "met"), [(50, 1e-6, False), (50, 1e-5, True), (400, 1e-6, True)])
def test_the_individual_criterion_applies_outside_the_fence(fence_m, limit, met):
    criteria = Criteria(individual_risk_per_year=limit)
    risk = solve(site(BLEVE, boundary=square(fence_m), criteria=criteria))
    assert risk.off_site.meets_criterion is met


def test_without_a_fence_or_people_there_is_no_verdict():
    risk = solve(site(BLEVE))
    assert (risk.off_site, risk.societal, len(risk.missing)) == (None, None, 2)


def test_a_contour_beyond_the_grid_is_pointed_out():
    assert any("beyond the grid" in str(text) for text in solve(site(BLEVE, grid=Grid(reach_m=100))).warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"grid": Grid(step_m=1)}, "longer step"),
        ({"boundary": square(9)[:2]}, "encloses no area"),
        ({"population": people(1, 1) * 2}, "given twice"),
        ({"releases": []}, "no scenarios"),
    ],
)
def test_refusals_name_their_cause(changes, cause):
    with pytest.raises(Refusal, match=cause):
        solve(site(BLEVE, **changes))


def test_geojson_has_closed_anticlockwise_rings_around_the_origin():
    found = contours_as_geojson(solve(site(BLEVE)).contours, Origin(latitude_deg=58, longitude_deg=12))
    [[ring]] = json.loads(json.dumps(found))["features"][0]["geometry"]["coordinates"]
    assert ring[0] == ring[-1]
    assert signed_area_m2(ring) > 0
    assert np.mean(ring, axis=0) == pytest.approx([12, 58], abs=2e-4)


def test_the_disclosure_lists_what_the_result_rests_on():
    override = Override(scenario="R", rate_kg_per_s=2, reason="Excess-flow valve")
    analysis = site(
        release(substance="chlorine", rate_kg_per_s=9),
        overrides=[override],
        settings=Settings(rupture_sides=1),
    )
    listed = solve(analysis).disclosure
    assert list(map(str, listed.overrides)) == ["R: rate 2 kg/s. Reason: Excess-flow valve"]
    assert [choice.key for choice in listed.settings if choice.changed] == ["rupture_sides"]
    assert "SLAB (Ermak 1990)" in " ".join(map(str, listed.models))
    assert "may be low" in " ".join(map(str, listed.outside_validity))


def test_every_setting_and_constant_has_a_label():
    assert [*SETTINGS, *AMBIENT, *CONFIRMED, *UNCONFIRMED] == [
        *Settings.model_fields,
        *Ambient.model_fields,
        *Constants.model_fields,
    ]


def test_the_command_takes_and_gives_json():
    qra = next(method for method in METHODS if method.name == "qra")
    given = site(BLEVE, PLUME.model_copy(update={"name": "P"}), boundary=square(50), population=people(20, 30))
    answer = json.loads(json.dumps(qra.run(given.model_dump(mode="json")), allow_nan=False))
    assert answer["off_site"]["meets_criterion"] is answer["societal"]["meets_criterion"] is False


def test_a_release_point_outside_the_boundary_is_pointed_out():
    risk = solve(site(BLEVE, points=[ReleasePoint(name="Jetty", x_m=500, y_m=0)], boundary=square(100)))
    assert "The release point Jetty is not inside the site boundary." in map(str, risk.warnings)
