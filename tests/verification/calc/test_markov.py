"""The exact model against closed forms, a full state-space chain and a simulation."""

import math
from functools import reduce
from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm

from tests.verification.calc.builders import YEAR, alone, device, like, text, vote
from verification.calc.design import Channel, Device, PartialStroke
from verification.calc.reliability import Model, pfd_over_time, reliability


def exact(*parts, **options):
    return reliability(alone(*parts, **options)).pfd.exact


def mean_survival(x):
    return -math.expm1(-x) / x


@pytest.mark.parametrize("x", [1e-4, 0.1, 3, 500])
def test_one_channel(x):
    assert exact(device("A", x / YEAR)) == pytest.approx(1 - mean_survival(x), rel=1e-7)


@pytest.mark.parametrize(("needed", "count"), [(m, n) for n in range(1, 9) for m in range(1, n + 1)])
def test_every_voting_against_the_binomial_distribution(needed, count):
    def down(hours):
        q = -math.expm1(-2e-5 * hours)
        failures = range(count - needed + 1, count + 1)
        return sum(math.comb(count, j) * q**j * (1 - q) ** (count - j) for j in failures)

    expected = quad(down, 0, YEAR, epsabs=0)[0] / YEAR
    assert exact(like(needed, count, du=2e-5)) == pytest.approx(expected, rel=1e-6, abs=0)


def test_common_cause():
    x, beta = 0.3, 0.1
    expected = 1 - 2 * mean_survival(x) + mean_survival((2 - beta) * x)
    assert exact(like(1, 2, du=x / YEAR, beta=beta)) == pytest.approx(expected)


def test_unlike_channels():
    a, b = 0.02, 0.5
    expected = 1 - mean_survival(a) - mean_survival(b) + mean_survival(a + b)
    assert exact(vote(1, device("A", a / YEAR), device("B", b / YEAR))) == pytest.approx(expected)


def test_groups_within_groups():
    nested = reliability(alone(vote(1, like(1, 2, "A"), like(1, 2, "B")))).pfd
    flat = reliability(alone(like(1, 4))).pfd
    assert nested.exact == pytest.approx(flat.exact, rel=1e-9, abs=0)
    assert nested.iec61508 == pytest.approx((1e-6 * YEAR) ** 4 / 5, rel=1e-9, abs=0)


def test_a_common_cause_reaches_into_inner_groups():
    assert exact(vote(1, like(1, 2, "A"), like(1, 2, "B"), beta=0.1)) == pytest.approx(1e-7 * YEAR / 2, rel=1e-3)


def test_one_good_channel_does_not_hide_the_common_cause_of_the_others():
    group = vote(2, device("A"), device("B"), device("C", 0.0), beta=0.1)
    assert exact(group) > 1e-7 * YEAR / 2


def test_a_fixed_pfd_shares_a_common_cause_with_a_rated_channel():
    group = vote(1, device("A"), Device(tag="B", pfd=1e-6 * YEAR / 2), beta=0.1)
    assert exact(group) > 0.1 * 1e-6 * YEAR / 2


def test_a_vote_on_fixed_pfds_is_not_their_plain_product():
    found = reliability(alone(vote(1, Device(tag="A", pfd=0.02), Device(tag="B", pfd=0.05)))).pfd
    # The mean of 2a·t × 2b·t for t from 0 to 1.
    assert (found.exact, found.value) == pytest.approx((0.001, 0.001 * 4 / 3))


def test_detected_failures_alone():
    assert exact(device("A", 0.0, lambda_dd_per_hour=1e-3, mttr_hours=100.0)) == pytest.approx(0.1 / 1.1)


def test_against_the_full_chain_of_27_states():
    """2oo3 of unlike channels with slow repair, by matrix exponentials."""
    rates, repairs = (3e-5, 8e-5, 1 / 400), (100.0, 900.0, 400.0)
    eye = np.eye(3)
    generator = sum(
        reduce(
            np.kron,
            [np.array([[-r, r, 0], [0, 0, 0], [1 / h, 0, -1 / h]]) if j == i else eye for j in range(3)],
        )
        for i, (r, h) in enumerate(zip(rates, repairs, strict=True))
    )
    proof_test = reduce(np.kron, [np.array([[1, 0, 0], [0, 0, 1], [0, 0, 1]])] * 3)
    both = expm(np.block([[generator, np.eye(27)], [np.zeros((27, 54))]]) * YEAR)
    start = np.linalg.matrix_power(both[:27, :27] @ proof_test, 200)[0]
    down = np.array([sum(map(bool, states)) >= 2 for states in product(range(3), repeat=3)])
    channels = [device(f"T-{i}", rates[i], mrt_hours=repairs[i]) for i in range(3)]
    assert exact(vote(2, *channels)) == pytest.approx(start @ both[:27, 27:] @ down / YEAR, rel=1e-6)


def test_against_a_seeded_simulation():
    """A sensor, and two valves with common cause, partial strokes and imperfect tests, through ten years."""
    rng, runs, mission = np.random.default_rng(61511), 400_000, 10 * YEAR
    demand = rng.uniform(0, mission, runs)

    def down(rate, interval, repair):
        # Lives follow one another until one of them holds the demand.
        found, clock, running = np.zeros(runs, bool), np.zeros(runs), np.arange(runs)
        while running.size:
            failed = clock[running] + rng.exponential(1 / rate, running.size)
            revealed = np.ceil(failed / interval) * interval if interval else failed
            clock[running] = revealed + rng.exponential(repair, running.size)
            found[running] = (failed <= demand[running]) & (demand[running] < clock[running])
            running = running[clock[running] <= demand[running]]
        return found

    def valve(rate):
        return down(0.6 * rate, YEAR / 4, 72) | down(0.3 * rate, 2 * YEAR, 72) | down(0.1 * rate, mission, 72)

    failed = (valve(3.6e-5) & valve(3.6e-5)) | valve(0.4e-5) | down(2e-6, YEAR, 24) | down(2e-5, None, 200)
    sensor = device("PT", 2e-6, mrt_hours=24.0, lambda_dd_per_hour=2e-5, mttr_hours=200.0)
    data = {"test_interval_hours": 2 * YEAR, "test_coverage": 0.9, "mrt_hours": 72.0}
    valves = like(1, 2, du=4e-5, beta=0.1, partial_stroke=PartialStroke(YEAR / 4, 0.6), **data)
    error = failed.std() / math.sqrt(runs)
    assert error < 0.005 * failed.mean()
    assert exact(sensor, valves, mission=mission) == pytest.approx(failed.mean(), abs=3 * error)


def test_pfh_of_one_channel_is_its_rate_however_long_it_lies_failed():
    assert reliability(alone(device("A", 1e-2))).pfh_per_hour.exact == pytest.approx(1e-2)


def test_pfh_of_two_channels_is_the_mean_hazard_rate():
    survival = 1 - math.expm1(-0.5) ** 2
    found = reliability(alone(like(1, 2, du=0.5 / YEAR))).pfh_per_hour
    assert found.exact == pytest.approx(-math.log(survival) / YEAR)


def test_detected_failures_count_in_the_pfh_unless_they_trip():
    group = like(2, 3, du=1e-8, lambda_dd_per_hour=1e-6, beta=0.1, beta_d=0.05)
    tripping, running = (reliability(alone(group, trips=trips)).pfh_per_hour for trips in (True, False))
    assert (tripping.iec61508, tripping.exact) == pytest.approx((1e-9, 1e-9), rel=0.01)
    assert (running.iec61508, running.exact) == pytest.approx((5.1e-8, 5.1e-8), rel=0.01)


def test_the_exact_model_decides_beyond_the_linear_range():
    inside, outside = (reliability(alone(device("XV-1", x / YEAR))) for x in (0.1, 0.11))
    assert (inside.pfd.decided_by, inside.pfd.value, inside.warnings) == (Model.IEC, pytest.approx(0.05), ())
    assert (outside.pfd.decided_by, outside.pfd.value) == (
        Model.EXACT,
        pytest.approx(1 - mean_survival(0.11)),
    )
    assert "0.11 for XV-1" in text(outside.warnings)


def test_the_exact_model_decides_where_the_formulas_are_too_low():
    # Annex B takes βD out of a sum of rates that λDD dominates, and so out of λDU too.
    found = reliability(alone(like(1, 2, lambda_dd_per_hour=1e-5, mttr_hours=0.0, beta_d=0.5)))
    assert found.pfd.value == pytest.approx((1e-6 * YEAR) ** 2 / 3, rel=0.01)
    assert "too low" in text(found.warnings)


def test_pfd_over_time_is_a_sawtooth_on_a_rising_floor():
    curve = pfd_over_time(alone(Channel((device("A", test_coverage=0.9),)), mission=3 * YEAR))
    before, after = (pfd for hours, pfd in curve if hours == 2 * YEAR)
    assert before == pytest.approx(-math.expm1(-1e-6 * YEAR * (0.9 + 0.2)))
    assert after == pytest.approx(-math.expm1(-1e-6 * YEAR * 0.2))
    assert (curve[0], curve[-1][0]) == ((0, 0), 3 * YEAR)
