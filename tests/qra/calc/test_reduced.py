import pytest

from qra.calc.by_distance import Threshold, scenarios_by_distance
from qra.calc.dimensioning import compare_models, dimensioning_case
from qra.calc.inputs import PopulationCell
from qra.calc.reduced import deadly_scenarios, representative_scenarios, risk_of
from silapp.calc.messages import Refusal
from tests.qra.calc.sites import item, release, site, solve

TOWN = [PopulationCell(x_m=400, y_m=0, day=50, night=50)]


def test_like_releases_are_represented_without_loss():
    releases = [release(name=name, rate_kg_per_s=rate) for name, rate in (("A", 300), ("B", 300), ("C", 1))]
    analysis = site(*releases, population=TOWN)
    full = solve(analysis)
    few = representative_scenarios(analysis, deadly_scenarios(full))
    assert list(few.stands_for.values()) == [("A/b", "B/b")]
    expected = full.societal.expected_deaths_per_year
    assert risk_of(analysis, few.releases).societal.expected_deaths_per_year == pytest.approx(expected)


def test_the_amounts_solved_for_reach_their_distance():
    analysis = site(release(rate_kg_per_s=500))
    [found] = scenarios_by_distance(analysis, [300]).thresholds
    for amount in ({"mass_kg": found.mass_kg}, {"rate_kg_per_s": found.rate_kg_per_s}):
        rows = dimensioning_case(analysis, release(**amount)).models
        assert next(row.distance_m for row in rows if row.model == "gaussian") == pytest.approx(300, rel=0.01)


def test_a_vessel_without_a_diameter_makes_the_method_incomplete():
    found = scenarios_by_distance(site(equipment=[item("vessel", mass_kg=9000)]), [Threshold(400, 5000, 180)])
    assert [(one.mass_kg, one.frequency_per_year) for one in found.releases] == [(5000, pytest.approx(5e-7))]
    assert list(map(str, found.missing)) == ["the least diameter of T"]


def test_a_dimensioning_case_needs_no_frequency_and_says_what_it_leaves_out():
    found = dimensioning_case(site(), release(mass_kg=9000, frequency_per_year=None))
    assert [row.effect for row in found.effects] == ["fireball", "flash_fire", "explosion"]
    assert "has no frequency" in str(found.warnings[0])


def test_a_model_that_does_not_apply_gives_no_distance():
    rows = compare_models(site(release(mass_kg=9000)), "R/a")
    assert [row.model for row in rows if row.distance_m is None] == ["jet"]


def test_bad_choices_are_refused():
    analysis = site(release(mass_kg=9000))
    with pytest.raises(Refusal, match="no scenario X"):
        representative_scenarios(analysis, ["X"])
    with pytest.raises(Refusal, match="distances between"):
        scenarios_by_distance(analysis, [-1])
    with pytest.raises(Refusal, match="Give the population"):
        deadly_scenarios(solve(analysis))
