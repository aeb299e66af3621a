import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra.calc.inputs import Analysis, Override, ReleasePoint
from qra.calc.scenarios import generate_scenarios
from qra.calc.settings import THESIS
from silapp.calc.messages import Refusal
from tests.qra.calc.sites import item, release

TANK = item("vessel", mass_kg=20_000)
PIPE = item("pipe", diameter_m=0.3, length_m=10)


def generated(*equipment, **changes):
    found = generate_scenarios(Analysis(equipment=list(equipment), **changes))
    return {scenario.id: scenario for scenario in found.scenarios}


def frequencies(*equipment, **changes):
    return {name: s.frequency_per_year for name, s in generated(*equipment, **changes).items()}


def test_the_book_lets_every_release_ignite_directly():
    expected = {"T/1a": 3.5e-7, "T/1b": 1.5e-7, "T/2a": 2.5e-7, "T/2b": 2.5e-7, "T/3a": 2e-6, "T/3b": 8e-6}
    assert frequencies(TANK) == pytest.approx(expected)


def test_a_rupture_flows_from_both_ends_in_the_book_and_from_one_in_the_thesis():
    assert generated(PIPE)["T/1b"].rate_kg_per_s == pytest.approx(2 * 472, rel=0.01)
    assert generated(PIPE, settings=THESIS)["T/1"].rate_kg_per_s == pytest.approx(472, rel=0.01)


def test_only_the_thesis_drops_continuous_gas():
    valve = item("relief_valve", phase="gas", rate_kg_per_s=5)
    assert frequencies(valve) == pytest.approx({"T/1a": 4e-6, "T/1b": 1.6e-5})
    assert frequencies(valve, settings=THESIS) == {}


def test_a_toxic_is_not_divided_by_ignition():
    reactor = item("reactor", substance="chlorine", mass_kg=900)
    assert frequencies(reactor) == pytest.approx({"T/1": 5e-6, "T/2": 5e-6, "T/3": 1e-4})


@given(st.floats(1, 1e6), st.integers(1, 9))
def test_ignition_neither_adds_nor_loses_frequency(mass_kg, count):
    found = frequencies(item("hx_shell", mass_kg=mass_kg, count=count))
    assert sum(found.values()) == pytest.approx(count * 1.1e-3)


def test_a_leak_ends_with_the_contents_or_after_half_an_hour():
    assert generated(TANK)["T/3b"].duration_s == 1800
    assert generated(item("vessel", mass_kg=124))["T/3b"].duration_s == pytest.approx(100, rel=0.02)


def test_an_override_of_a_pair_comes_before_the_ignition_and_of_one_after():
    overrides = [
        Override(scenario="T/1", mass_kg=500, reason="Mostly empty"),
        Override(scenario="T/2", direct_ignition=0, reason="Remote"),
        Override(scenario="T/3b", frequency_per_year=3e-6, reason="Inspected"),
    ]
    expected = {"T/1a": 1e-7, "T/1b": 4e-7, "T/2a": 0, "T/2b": 5e-7, "T/3a": 2e-6, "T/3b": 3e-6}
    assert frequencies(TANK, overrides=overrides) == pytest.approx(expected)


def test_an_excluded_scenario_stays_listed_but_does_not_count():
    excluded = Override(scenario="T/1", excluded=True, reason="Buried")
    found = generate_scenarios(Analysis(equipment=[TANK], overrides=[excluded]))
    assert (len(found.scenarios), len(found.complete())) == (6, 4)


def test_an_override_that_matches_nothing_is_pointed_out():
    stray = Override(scenario="U/1", excluded=True, reason="Gone")
    assert "U/1" in str(generate_scenarios(Analysis(equipment=[TANK], overrides=[stray])).warnings[0])


def test_an_added_release_keeps_its_own_frequency():
    added = [release(rate_kg_per_s=50, frequency_per_year=2e-4)]
    assert frequencies(releases=added) == pytest.approx({"R/a": 1e-4, "R/b": 1e-4})


@pytest.mark.parametrize(
    "blank",
    [
        item("vessel"),
        item("vessel", phase="two_phase", volume_m3=10),
        item("vessel", mass_kg=10, pressure_barg=None),
        item("pipe", diameter_m=0.1),
        item("pump"),
    ],
)
def test_a_blank_is_incomplete_and_never_zero(blank):
    with pytest.raises(Refusal, match="T/1a is incomplete"):
        generate_scenarios(Analysis(equipment=[blank])).complete()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"equipment": [TANK, TANK]}, "more than once"),
        ({"equipment": [item("vessel", volume_m3=1, liquid_m3=2)]}, "T: 2 m³ of liquid does not fit"),
        ({"equipment": [item("vessel", substance="tea")]}, "T: There is no substance"),
        ({"equipment": [item("vessel", point="Quay")]}, "no release point “Quay”"),
        ({"points": [ReleasePoint(name=name, x_m=0, y_m=0) for name in "AB"]}, "several release points"),
        ({"overrides": [Override(scenario="T/1", mass_kg=1, reason=" ")]}, "needs a reason"),
        ({"overrides": [Override(scenario="T/1", rate_kg_per_s=1, reason="r")]}, "has no rate"),
        ({"overrides": [Override(scenario="T/1a", direct_ignition=1, reason="r")]}, "on the pair"),
    ],
)
def test_refusals_name_their_cause(changes, cause):
    with pytest.raises(Refusal, match=cause):
        generate_scenarios(Analysis(**{"equipment": [TANK]} | changes))


def test_an_overridden_inventory_is_still_released_in_ten_minutes():
    override = Override(scenario="T/2", mass_kg=60_000, reason="Filled for the winter")
    found = generated(TANK, overrides=[override])["T/2b"]
    assert (found.rate_kg_per_s, found.duration_s) == (100, 600)
