from dataclasses import replace

import pytest

from silapp.calc.sil import INCOMPLETE
from tests.verification.calc.builders import YEAR, device, like, needing, sif, text, vote
from tests.verification.calc.published import flare_valve, separator
from verification.calc.architecture import fault_tolerances
from verification.calc.demand import DemandMode, Demands, DemandSource, Measure
from verification.calc.design import Channel, Complexity, Component, Design, Device
from verification.calc.requirement import Cause, OtherBarrier, Requirement, Route, Verdict
from verification.calc.verify import verify

PASS, FAIL, BLANK = Verdict.PASS, Verdict.FAIL, Verdict.INCOMPLETE


def verdicts(result):
    return [criterion.verdict for criterion in result.criteria]


def test_jansens_first_design_fails_for_his_reasons():
    found = verify(*separator(improved=False))
    assert (verdicts(found), found.verdict, found.sil_achieved) == ([FAIL, FAIL, PASS, PASS], FAIL, 0)
    assert text(found.function.reasons) == "No final element stops “Feed from the recovery unit”."
    assert text(found.independence.reasons) == (
        "LT-1 is shared with the control system. DCS is shared with the control system."
    )
    assert text(found.limited_by) == "Function Independence"


def test_jansens_improved_design_passes_sil_1():
    found = verify(*separator(improved=True))
    assert (found.verdict, found.sil_achieved, found.sil_required) == (PASS, 1, 1)
    assert f"{found.reliability.jansen_pfd:.1e}" == "7.8e-02"
    assert found.reliability.pfd.value == pytest.approx(3.95e-6 * (4.8 * YEAR / 2 + 8) + 5e-3)


def test_jansens_formula_never_decides():
    design, requirement = separator(improved=True)
    found = verify(replace(design, mission_time_hours=60 * YEAR), requirement)
    assert (found.reliability.jansen_pfd < 0.1, found.probability.verdict) == (True, FAIL)
    assert "Jansen's formula gives" in text(found.warnings)


def test_the_flare_valve_is_low_demand_behind_the_control_valve():
    found = verify(*flare_valve(with_control_valve=True))
    assert (found.operation.mode, found.operation.demands_per_year) == (DemandMode.LOW, pytest.approx(0.3))
    assert (found.verdict, found.sil_achieved) == (PASS, 2)
    assert found.reliability.pfd.value == pytest.approx(4.38e-3)


def test_the_same_flare_valve_is_high_demand_without_it():
    found = verify(*flare_valve(with_control_valve=False))
    assert (found.operation.mode, found.operation.measures) == (DemandMode.HIGH, (Measure.PFH,))
    assert (verdicts(found), found.sil_achieved) == ([PASS, PASS, FAIL, FAIL], 1)
    assert found.reliability.pfh_per_hour.value == pytest.approx(1e-6)


def test_an_empty_sheet_is_incomplete():
    found = verify(Design(), Requirement())
    assert (verdicts(found), found.sil_achieved) == ([BLANK] * 4, None)


@pytest.mark.parametrize(
    "blank",
    [
        {"need": INCOMPLETE},
        {"route": None},
        {"causes": ()},
        {"causes": (Cause("Leak", None, ()),)},
        {"causes": (Cause("Leak", ("XV-1",), None),)},
        {"response_time_seconds": None},
        {"process_safety_time_seconds": None},
        {"control_system_tags": None},
        {"other_barriers": (OtherBarrier("Alarm"),)},
        {"demands": Demands()},
    ],
)
def test_one_blank_in_the_requirement_prevents_a_pass(blank):
    assert verify(sif(device("XV-1")), needing(1)).verdict is PASS
    assert verify(sif(device("XV-1")), needing(1, **blank)).verdict is BLANK


@pytest.mark.parametrize(
    "design",
    [
        sif(device("XV-1"), sensors=()),
        sif(device("XV-1"), mission_time_hours=None),
        sif(device("XV-1"), device("")),
        sif(device("XV-1"), Channel(())),
        sif(device("XV-1", systematic_capability=None)),
        sif(device("XV-1", lambda_dd_per_hour=1e-6), trips_on_detected_failure=None),
        sif(device("XV-1"), like(None, 2, "A")),
        sif(device("XV-1"), like(1, 2, "A", beta=None)),
    ],
)
def test_one_blank_in_the_design_prevents_a_pass(design):
    found = verify(design, needing(1))
    assert (found.verdict, found.sil_achieved, bool(found.missing)) == (BLANK, None, True)


def test_one_sif_is_not_enough():
    assert verify(sif(device("XV-1")), needing("*")).verdict is FAIL


@pytest.mark.parametrize(("seconds", "verdict", "warns"), [(30, PASS, False), (31, PASS, True), (60, FAIL, False)])
def test_response_time(seconds, verdict, warns):
    found = verify(sif(device("XV-1")), needing(1, response_time_seconds=seconds)).function
    assert (found.verdict, bool(found.warnings)) == (verdict, warns)


@pytest.mark.parametrize(
    ("tags", "verdict"), [(("XV-1", "xv2"), PASS), (("XV-1",), FAIL), (("PT-1",), FAIL), (("",), FAIL)]
)
def test_a_cause_is_stopped_by_every_channel_that_is_counted_on(tags, verdict):
    assert verify(sif(like(1, 2)), needing(1, stopped_by=tags)).function.verdict is verdict


def test_sharing_with_a_cause_or_a_barrier_is_named():
    requirement = needing(
        1,
        causes=(Cause("Valve opens", ("XV-1",), ("xv 1",)),),
        other_barriers=(OtherBarrier("Alarm", ("PT1",)),),
    )
    assert text(verify(sif(device("XV-1")), requirement).independence.reasons) == (
        "XV-1 is shared with the cause “Valve opens”. PT-1 is shared with the barrier “Alarm”."
    )


def architecture(part, route, per_year=0.1, trips=True):
    data = {"complexity": Complexity.A, "safe_failure_fraction": 1.0, "component": Component.SIL3_PLC}
    others = [device(tag, internal_fault_tolerance=2, **data) for tag in ("PT-1", "PLC")]
    design = sif(part, sensors=(others[0],), logic=(others[1],), trips_on_detected_failure=trips)
    return verify(design, needing(1, per_year, route=route)).architecture


@pytest.mark.parametrize(
    ("needed", "count", "low", "high"), [(1, 1, 2, 1), (2, 2, 2, 1), (1, 2, 3, 3), (2, 3, 3, 3), (1, 4, 4, 4)]
)
def test_table_6(needed, count, low, high):
    assert [architecture(like(needed, count), Route.IEC_61511, rate).sil for rate in (1, 3)] == [low, high]


@pytest.mark.parametrize(
    ("complexity", "sff", "sils"),
    [
        ("A", 0.59, [1, 2, 3]),
        ("A", 0.6, [2, 3, 4]),
        ("A", 0.9, [3, 4, 4]),
        ("B", 0.59, [0, 1, 2]),
        ("B", 0.6, [1, 2, 3]),
        ("B", 0.9, [2, 3, 4]),
        ("B", 0.99, [3, 4, 4]),
    ],
)
def test_route_1h(complexity, sff, sils):
    data = {"du": (1 - sff) * 1e-6, "lambda_su_per_hour": sff * 1e-6, "lambda_sd_per_hour": 0.0}
    groups = [like(1, count, complexity=Complexity(complexity), **data) for count in (1, 2, 3)]
    assert [architecture(group, Route.ROUTE_1H).sil for group in groups] == sils


def test_diagnostics_of_a_lone_device_in_high_demand_count_only_if_they_trip():
    rates = {"lambda_dd_per_hour": 9e-6, "lambda_su_per_hour": 0.0, "lambda_sd_per_hour": 0.0}
    lone = device("XV-1", complexity=Complexity.B, **rates)
    assert [architecture(lone, Route.ROUTE_1H, 3, trips).sil for trips in (True, False)] == [2, 0]


@pytest.mark.parametrize(
    ("component", "why", "sils"),
    [
        (Component.PRESSURE_SWITCH, "", [1, 2, 3]),
        (Component.TRANSMITTER, "", [1, 3, 3]),
        (Component.INDUSTRIAL_PLC, "", [1, 1, 1]),
        (Component.SOLENOID_VALVE, "", [2, 3, 3]),
        (Component.VALVE, "", [1, 2, 3]),
        (Component.VALVE, "Clean service", [2, 3, 3]),
    ],
)
def test_jansens_table(component, why, sils):
    groups = [like(1, count, component=component, justification=why) for count in (1, 2, 3)]
    assert [architecture(group, Route.JANSEN).sil for group in groups] == sils


def test_jansens_table_is_for_low_demand():
    assert architecture(device("XV-1", component=Component.VALVE), Route.JANSEN, 3).verdict is BLANK


def test_fault_tolerance_in_nested_groups():
    part = Channel((device("S"), vote(1, device("A"), like(2, 3, "B"))))
    assert [hft for _, hft in fault_tolerances(part)] == [0, 2, 2, 2, 2]


def test_systematic_capability_caps_the_sil():
    found = verify(sif(like(1, 2, systematic_capability=2)), needing(3, stopped_by=("XV-1", "XV-2")))
    assert (found.verdict, found.sil_achieved, text(found.limited_by)) == (FAIL, 2, "Architecture")
    assert "systematic capability 2" in text(found.architecture.reasons)


@pytest.mark.parametrize(("target", "verdict"), [(5e-3, PASS), (4e-3, FAIL)])
def test_the_band_is_not_enough_where_the_lopa_sets_a_target(target, verdict):
    assert verify(sif(device("XV-1")), needing(2, target_pfd=target)).verdict is verdict


@pytest.mark.parametrize(("target", "verdict"), [(1e-3, PASS), (8e-4, FAIL)])
def test_the_target_in_high_demand_is_a_hazard_rate(target, verdict):
    # 1e-6 per hour is 8.76e-3 a year, or 8.76e-4 of ten demands.
    assert verify(sif(device("XV-1")), needing(1, 10, target_pfd=target)).verdict is verdict


def test_a_fixed_pfd_says_nothing_of_pfh():
    valve = Device(tag="XV-1", pfd=1e-3, systematic_capability=2)
    assert verify(sif(valve), needing(1, 10)).verdict is BLANK
    assert verify(sif(replace(valve, pfh_per_hour=2e-6)), needing(1, 10)).verdict is PASS


def test_declaring_high_demand_does_not_escape_the_pfd():
    demands = Demands(sources=(DemandSource("Row 1", 0.01),), declared_mode=DemandMode.HIGH)
    found = verify(sif(device("XV-1", 9e-6, test_interval_hours=4 * YEAR)), needing(1, demands=demands))
    assert (found.verdict, found.probability.sil) == (FAIL, 0)


def test_pfd_may_stand_in_but_the_stricter_fault_tolerance_stays():
    demands = Demands(sources=(DemandSource("Row 1", 2),), prefer_pfd=True)
    design = sif(device("XV-1", 2e-6)).changed(lambda part: replace(part, test_interval_hours=YEAR / 2))
    found = verify(design, needing(2, demands=demands))
    assert (found.operation.measures, verdicts(found)) == ((Measure.PFD,), [PASS, PASS, FAIL, PASS])
