from dataclasses import replace

import numpy as np
import pytest

from tests.verification.calc.builders import YEAR, text
from verification.calc.cause_demands import FrequencyClass, cause_demands
from verification.calc.chain import Layer, barrier_chain
from verification.calc.demand import DemandMode, Demands, DemandSource, Measure, operation
from verification.calc.hazard_rate import DemandedChannel, equivalent_channel, hazard_curves, hazard_rate

LOW, HIGH = DemandMode.LOW, DemandMode.HIGH
HERS = DemandedChannel(
    lambda_du_per_hour=1e-6,
    test_interval_hours=YEAR,
    demands_per_hour=1 / YEAR,
    demand_duration_hours=24,
    restoration_hours=24,
)


def demands(*rates, **options):
    return Demands(sources=tuple(DemandSource(f"Row {i}", rate) for i, rate in enumerate(rates)), **options)


@pytest.mark.parametrize(
    ("rates", "mode"),
    [((0.1,) * 10, LOW), ((0.6, 0.6), HIGH), ((0.1, None), None), ((2, None), HIGH), ((), None)],
)
def test_the_mode_follows_from_the_sum(rates, mode):
    assert operation(demands(*rates), YEAR).mode is mode


S3, S4, S5 = FrequencyClass(0.01, 0.1), FrequencyClass(0.1, 1.0), FrequencyClass(1.0, None)


@pytest.mark.parametrize(
    ("stated", "rated", "pfds", "per_year", "mode"),
    [
        (None, S4, (), 1, LOW),
        (None, S3, (0.1, None), 0.01, LOW),
        (None, S5, (), None, HIGH),
        (None, S5, (0.1,), None, None),
        (None, None, (), None, None),
        (3.0, S5, (0.1,), 0.3, LOW),
        (0.001, S4, (), 0.1, LOW),
        (5.0, S4, (), 5, HIGH),
    ],
)
def test_demands_from_a_cause_without_a_lopa(stated, rated, pfds, per_year, mode):
    cause = cause_demands("Row 4", stated, rated, [Layer("Barrier", pfd) for pfd in pfds])
    found = operation(Demands(sources=(cause.source,)), YEAR)
    assert (found.demands_per_year, found.mode) == (pytest.approx(per_year), mode)
    assert bool(cause.warnings) == (stated in (0.001, 5.0))


def test_a_declared_low_demand_gives_way():
    found = operation(demands(3, declared_mode=LOW), 730)
    assert (found.mode, found.measures) == (HIGH, (Measure.PFH,))
    assert "declared as low demand" in text(found.warnings)


def test_the_older_criterion_is_noted():
    assert "older criterion" in text(operation(demands(0.6), 4 * YEAR).warnings)
    assert not operation(demands(0.5), 4 * YEAR).warnings


@pytest.mark.parametrize(
    ("rate", "hours", "options", "measure"),
    [
        (2, YEAR / 2, {}, Measure.PFD),
        (2, YEAR, {}, Measure.PFH),
        (3, 730, {}, Measure.PFH),
        (3, 730, {"pfd_up_to_per_year": 3}, Measure.PFD),
        (2, 730, {"declared_mode": DemandMode.CONTINUOUS}, Measure.PFH),
    ],
)
def test_when_pfd_may_stand_in(rate, hours, options, measure):
    assert operation(demands(rate, prefer_pfd=True, **options), hours).measures == (measure,)


@pytest.mark.parametrize(("per_year", "printed"), [(1, 0.5e-6), (2, 1.0e-6), (3, 1.5e-6)])
def test_lundteigens_hand_calculation(per_year, printed):
    assert hazard_rate(replace(HERS, demands_per_hour=per_year / YEAR)).by_pfd_per_hour == pytest.approx(printed)


@pytest.mark.parametrize(("rate", "d"), [(1e-6, 1e-6), (1e-6, 1e-2), (1e-2, 1e-3)])
def test_the_closed_form_solves_her_chain(rate, d):
    flows = np.array([[0, rate, d, 0], [2 / YEAR, 0, 0, d], [1 / 24, 0, 0, rate], [1 / 500, 0, 0, 0]])
    balance = (flows - np.diag(flows.sum(axis=1))).T
    p = np.linalg.solve(np.vstack([balance[:3], np.ones(4)]), [0, 0, 0, 1])
    channel = replace(HERS, lambda_du_per_hour=rate, demands_per_hour=d, restoration_hours=500)
    assert hazard_rate(channel).markov_per_hour == pytest.approx(p[3] / 500, rel=1e-6, abs=0)


def test_the_markov_curve_runs_from_the_pfd_line_to_the_pfh_line():
    first, *_, last = hazard_curves(HERS)
    assert (first.by_pfd_per_hour, last.by_pfd_per_hour) == pytest.approx((4.4e-9, 4.4e-5), rel=0.01)
    assert (first.markov_per_hour, last.markov_per_hour) == pytest.approx((4.4e-9, 1e-6), rel=0.02)


def test_a_whole_sif_is_marked_with_its_own_pfd_and_pfh():
    found = hazard_rate(equivalent_channel(2e-4, 5e-8, 3))
    assert (found.by_pfd_per_hour, found.by_pfh_per_hour) == pytest.approx((3 / YEAR * 2e-4, 5e-8))
    assert equivalent_channel(1e-3, 0.0, 3) is None


def test_the_control_valve_puts_the_flare_valve_in_low_demand():
    flare = Layer("XV1", 4.38e-3, 1e-6, YEAR)
    behind, first = barrier_chain(3, [Layer("PCV", 0.1), flare]), barrier_chain(3, [flare])
    assert [link.mode for link in behind.links] == [HIGH, LOW]
    assert (behind.hazards_per_year, first.hazards_per_year) == pytest.approx((0.3 * 4.38e-3, 8.76e-3))
    assert "PCV is in high demand" in text(behind.warnings)


def test_the_second_barrier_may_be_in_high_demand_too():
    found = barrier_chain(52, [Layer("PCV", 0.1), Layer("XV1", 4.38e-3, 1e-6, YEAR)])
    assert (found.links[1].mode, found.links[1].measure) == (HIGH, Measure.PFH)


def test_a_blank_breaks_the_chain():
    found = barrier_chain(0.5, [Layer("PCV"), Layer("XV1", 0.01)])
    assert (found.hazards_per_year, text(found.missing)) == (None, "the PFD of PCV")
