"""Ways in which a SIF that is not good enough could come to pass. Each has a control that does pass."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import typeable
from silapp.calc.sil import GAP
from tests.verification.calc.builders import YEAR, device, needing, sif, text, vote
from verification.calc.demand import DemandMode, Demands, DemandSource
from verification.calc.design import Device
from verification.calc.requirement import Cause, Verdict
from verification.calc.tags import parse_tags
from verification.calc.units import in_largest_unit, parse_hours
from verification.calc.verify import verify

VALVE = sif(device("XV-1"))


@pytest.mark.parametrize("listed", ["LC-2 XV-1", "XV-01", "LC-2/XV-1", "xv 1 (inlet)", "LC-2 and XV1"])
def test_a_shared_tag_is_found_however_the_list_is_typed(listed):
    assert verify(VALVE, needing(1, control_system_tags=(listed,))).independence.verdict is Verdict.FAIL


@pytest.mark.parametrize(("listed", "is_doubted"), [("20-XV-1", True), ("XV-1A", True), ("XV-11", False)])
def test_a_similar_tag_passes_but_is_pointed_out(listed, is_doubted):
    found = verify(VALVE, needing(1, control_system_tags=(listed,))).independence
    assert (found.verdict, bool(found.warnings)) == (Verdict.PASS, is_doubted)


def test_a_cause_that_names_a_device_of_the_sif_is_pointed_out():
    found = verify(VALVE, needing(1, causes=(Cause("XV-1 sticks open", ("XV-1",), ()),)))
    assert "XV-1 may be shared" in text(found.warnings)


@pytest.mark.parametrize(("sil", "verdict"), [(2, Verdict.PASS), (3, Verdict.FAIL)])
def test_two_vendors_pfds_are_not_simply_multiplied(sil, verdict):
    """0.03² is 9e-4, in SIL 3. The mean of the product is 4/3 of that."""
    valves = vote(1, *(Device(tag=f"XV-{n}", pfd=0.03, systematic_capability=3) for n in (1, 2)))
    assert verify(sif(valves), needing(sil, stopped_by=("XV-1", "XV-2"))).verdict is verdict


@pytest.mark.parametrize(
    ("demands", "verdict"),
    [
        (Demands(sources=(DemandSource("LOPA", 2.0),)), Verdict.PASS),
        (Demands(sources=(DemandSource("S4", 1.0, is_upper_bound=True),) * 2), Verdict.FAIL),
        (Demands(sources=(DemandSource("Blank", None),), declared_mode=DemandMode.HIGH), Verdict.FAIL),
        (Demands(declared_mode=DemandMode.CONTINUOUS), Verdict.FAIL),
    ],
)
def test_only_demands_that_are_surely_high_excuse_a_poor_pfd(demands, verdict):
    """A PFH of 5e-6 is SIL 1, while ten years between tests give a PFD of 0.19."""
    seldom_tested = sif(device("XV-1", 5e-6, test_interval_hours=10 * YEAR))
    assert verify(seldom_tested, needing(1, demands=demands)).verdict is verdict


def test_a_cautious_demand_rate_does_not_ease_the_target():
    """A PFH of 1e-6 is 8.8e-3 a year. The LOPA tolerates 2 × 3.5e-3, not 3 × 3.5e-3."""
    sources = (DemandSource("LOPA", 2.0), DemandSource("S4", 1.0, is_upper_bound=True))
    requirement = needing(1, demands=Demands(sources=sources), target_pfd=3.5e-3)
    assert verify(VALVE, requirement).verdict is Verdict.FAIL
    assert verify(VALVE, replace(requirement, target_pfd=4.5e-3)).verdict is Verdict.PASS


@pytest.mark.parametrize(("sil", "verdict"), [(2, Verdict.INCOMPLETE), (3, Verdict.FAIL)])
def test_an_unsettled_requirement_can_be_failed_but_not_passed(sil, verdict):
    assert verify(VALVE, needing(sil, unsettled=(Message("the analysis"),))).verdict is verdict


@pytest.mark.parametrize(("rate", "verdict"), [(1e-6, Verdict.PASS), (1e-4, Verdict.FAIL)])
def test_a_gap_below_sil_1_is_not_closed_by_just_anything(rate, verdict):
    assert verify(sif(device("XV-1", rate)), replace(needing(1), need=GAP)).verdict is verdict


@pytest.mark.parametrize("typed", ["1", "8760", "year", "6 m", "1 light year", ""])
def test_an_interval_needs_a_number_and_a_clear_unit(typed):
    with pytest.raises(Refusal):
        parse_hours(typed)


@given(st.floats(0.01, 1e7) | st.integers(1, 10**5).map(float))
def test_an_interval_reads_back_as_it_is_shown(hours):
    count, symbol = in_largest_unit(hours)
    assert parse_hours(f"{typeable(count)} {symbol}") == hours


@given(st.text(" ,;.\n?!*"))
def test_punctuation_alone_is_no_answer(typed):
    assert parse_tags(typed) is None
