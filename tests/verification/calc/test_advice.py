import numpy as np
import pytest

from tests.verification.calc.builders import YEAR, device, like, needing, sif
from tests.verification.calc.published import flare_valve, separator
from verification.calc.advice import Remedy, longest_test_interval_hours, single_changes
from verification.calc.design import Component, Device


@pytest.mark.parametrize(("du", "hours"), [(1e-6, 27 * 730), (5e-5, 2 * 168), (1e-3, None), (1e-9, 20 * YEAR)])
def test_the_longest_interval_keeps_half_of_lambda_t_below_the_limit(du, hours):
    assert longest_test_interval_hours(sif(device("XV-1", du)), needing(2)) == hours


def test_the_longest_interval_of_one_device():
    # 0.01 − 4.38e-3 is left for XV-1, which is 15.4 months.
    design = sif(device("XV-1"), device("XV-2"))
    assert longest_test_interval_hours(design, needing(2), ["XV-1"]) == 15 * 730


def test_jansens_four_years_have_some_margin():
    def pfd(interval_hours):
        # At these intervals the exact model decides. The 8 h of repair add 3e-5.
        hours = np.arange(0.5, 20 * YEAR)
        return 1 - 0.995 * np.exp(-3.95e-6 * (0.95 * (hours % interval_hours) + 0.05 * hours)).mean()

    longest = longest_test_interval_hours(*separator(improved=True))
    assert pfd(4 * YEAR) < pfd(longest) < 0.1 < pfd(longest + 730)


def test_no_interval_helps_a_fixed_pfd():
    assert longest_test_interval_hours(sif(Device(tag="XV-1", pfd=0.05)), needing(2)) is None


def test_changes_that_close_the_gap_come_first_and_cheapest_first():
    changes = single_changes(sif(device("XV-1", 3e-6, component=Component.VALVE)), needing(2))
    assert [(change.remedy, change.closes_gap) for change in changes] == [
        (Remedy.SHORTER_INTERVAL, True),
        (Remedy.SHORTER_INTERVAL, True),
        (Remedy.PARTIAL_STROKE, True),
        (Remedy.REDUNDANCY, True),
    ]
    assert changes[2].value == pytest.approx(3e-6 * (0.6 * 730 + 0.4 * YEAR) / 2, rel=1e-3)
    assert changes[3].value == pytest.approx((2.7e-6 * YEAR) ** 2 / 3 + 3e-7 * YEAR / 2, rel=1e-3)


def test_only_a_second_valve_mends_the_architecture():
    changes = single_changes(sif(device("XV-1", 1e-7)), needing(3))
    assert [(c.remedy, c.sil) for c in changes if c.closes_gap] == [(Remedy.REDUNDANCY, 3)]


def test_no_single_change_saves_the_flare_valve_in_high_demand():
    changes = single_changes(*flare_valve(with_control_valve=False))
    assert "XV1" in str(changes[0].description)
    assert not any(change.closes_gap for change in changes)


def test_a_full_group_gets_no_ninth_channel():
    changes = single_changes(sif(like(7, 8, beta=0.1)), needing(4))
    assert {change.remedy for change in changes} == {Remedy.SHORTER_INTERVAL, Remedy.LESS_COMMON_CAUSE}


def test_no_advice_on_an_incomplete_design():
    design = sif(device("XV-1", None))
    assert (single_changes(design, needing(2)), longest_test_interval_hours(design, needing(2))) == ([], None)


def test_the_weak_link_of_a_long_chain_is_among_those_tried():
    chain = sif(*(device(f"XV-{number}", 1e-9) for number in range(1, 15)), device("XV-15", 3e-6))
    closing = [str(change.description) for change in single_changes(chain, needing(2)) if change.closes_gap]
    assert "Test XV-15 twice as often." in closing
