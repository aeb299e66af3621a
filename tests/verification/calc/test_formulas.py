import math
from dataclasses import replace

import numpy as np
import pytest

from silapp.calc.messages import Refusal
from tests.verification.calc.builders import YEAR, alone, device, like, text, vote
from verification.calc.design import PartialStroke
from verification.calc.reliability import pfd_over_time, reliability, spurious_trips
from verification.calc.sweep import sweep


def iec(*parts, **options):
    return reliability(alone(*parts, **options)).pfd.iec61508


@pytest.mark.parametrize(
    ("needed", "count", "du", "dd", "beta", "coverage", "printed"),
    [
        (1, 1, 5e-7, 0.0, 0.0, 1.0, "2.2e-03"),
        (1, 2, 5e-7, 0.0, 0.02, 1.0, "5.0e-05"),
        (2, 3, 2.5e-7, 2.25e-6, 0.2, 1.0, "2.3e-04"),
        (1, 2, 5e-6, 0.0, 0.1, 0.9, "6.0e-03"),
        (1, 2, 5e-7, 4.5e-6, 0.1, 0.9, "4.4e-04"),
    ],
)
def test_values_of_iec_61508_6_annex_b(needed, count, du, dd, beta, coverage, printed):
    data = {"du": du, "lambda_dd_per_hour": dd, "test_coverage": coverage, "mrt_hours": 8.0}
    assert f"{iec(like(needed, count, beta=beta, beta_d=beta / 2, **data), mission=10 * YEAR):.1e}" == printed


def test_unlike_channels_are_not_the_product_of_their_averages():
    assert iec(vote(1, device("A", 1e-6), device("B", 4e-6))) == pytest.approx(4e-12 * YEAR**2 / 3)


def test_unlike_channels_share_the_geometric_mean():
    found = reliability(alone(vote(1, device("A", 1e-6), device("B", 4e-6), beta=0.1)))
    common = next(share for share in found.shares if share.common_cause)
    assert common.pfd_avg == pytest.approx(0.1 * 2e-6 * YEAR / 2)


def test_a_common_cause_of_unlike_intervals_lasts_their_mean():
    found = reliability(alone(vote(1, device("A"), device("B", test_interval_hours=4 * YEAR), beta=0.1)))
    common = next(share for share in found.shares if share.common_cause)
    assert (common.pfd_avg, common.pfh_per_hour) == pytest.approx((1e-7 * 2.5 * YEAR / 2, 1e-7))


def test_the_order_of_the_channels_does_not_matter():
    a, b, slow = device("A"), device("B"), device("C", test_interval_hours=4 * YEAR)
    assert iec(vote(2, a, b, slow, beta=0.1)) == pytest.approx(iec(vote(2, slow, a, b, beta=0.1)))


def test_partial_stroke_and_overhaul():
    valve = device("A", test_coverage=0.9, partial_stroke=PartialStroke(730.0, 0.6))
    overhauled = replace(valve, overhaul_interval_hours=5 * YEAR)
    assert iec(valve) == pytest.approx(1e-6 * (0.6 * 730 + 0.3 * YEAR + 0.1 * 20 * YEAR) / 2)
    assert iec(overhauled) == pytest.approx(1e-6 * (0.6 * 730 + 0.3 * YEAR + 0.1 * 5 * YEAR) / 2)


@pytest.mark.parametrize(("needed", "count", "factor"), [(1, 2, 1.0), (1, 3, 0.5), (2, 3, 2.0), (3, 4, 2.8)])
def test_pds_factors(needed, count, factor):
    found = iec(like(needed, count, du=1e-9, beta=0.1, pds=True))
    assert found == pytest.approx(factor * 1e-10 * YEAR / 2, rel=1e-3)


def test_shares_and_working():
    found = reliability(alone(device("A", 1e-6), device("B", 3e-6, mrt_hours=0.0)))
    assert [(s.name, s.fraction) for s in found.shares] == [
        ("A", pytest.approx(0.25)),
        ("B", pytest.approx(0.75)),
    ]
    assert str(found.steps[0].formula) == "1e-6 × (8760/2 + 0)"


@pytest.mark.parametrize(
    ("needed", "count", "per_hour"),
    [(1, 1, 1e-5), (1, 2, 2e-5), (2, 2, 2 * 9e-6**2 * 8 + 1e-6), (2, 3, 6 * 9e-6**2 * 8 + 1e-6)],
)
def test_spurious_trips(needed, count, per_hour):
    group = like(needed, count, beta=0.1, beta_d=0.1, lambda_su_per_hour=0.0, lambda_sd_per_hour=1e-5)
    assert spurious_trips(alone(group)).per_year == pytest.approx(per_hour * YEAR)


def test_a_trip_on_a_detected_failure_is_spurious():
    sensor = device("A", lambda_dd_per_hour=2e-6, lambda_su_per_hour=1e-6, lambda_sd_per_hour=0.0)
    found = [spurious_trips(alone(sensor, trips=trips)).per_year for trips in (True, False)]
    assert found == pytest.approx([3e-6 * YEAR, 1e-6 * YEAR])


def test_blank_safe_rates_are_not_zero():
    found = spurious_trips(alone(device("A")))
    assert (found.per_year, text(found.missing)) == (None, "the safe failure rates for A")


@pytest.mark.parametrize(
    "field", ["lambda_du_per_hour", "lambda_dd_per_hour", "test_interval_hours", "test_coverage", "mrt_hours"]
)
def test_a_blank_gives_no_figure(field):
    design = alone(device("XV-1", **{field: None}))
    assert (reliability(design).pfd, pfd_over_time(design)) == (None, [])
    assert "XV-1" in text(reliability(design).missing)


@pytest.mark.parametrize(
    ("part", "field"),
    [
        (device("A", -1e-6), "A.lambda_du_per_hour"),
        (device("A", math.nan), "A.lambda_du_per_hour"),
        (device("A", pfd=0.1), "A.pfd"),
        (device("A", test_interval_hours=1.0), "A.test_interval_hours"),
        (device("A", test_interval_hours=30 * YEAR), "A.test_interval_hours"),
        (device("A", test_coverage=0.5, partial_stroke=PartialStroke(730, 0.6)), "A.partial_stroke_coverage"),
        (like(3, 2), "XV.voting"),
        (like(1, 9), "XV.voting"),
        (like(1, 5, pds=True), "XV.pds"),
        (vote(1, device("XV-1"), device("xv 1")), "xv 1.tag"),
    ],
)
def test_refusals_name_the_field(part, field):
    with pytest.raises(Refusal) as refused:
        reliability(alone(part))
    assert refused.value.field == field


SWEPT = {
    "lambda_du_per_hour": 1e-6,
    "lambda_dd_per_hour": 4e-6,
    "test_interval_hours": YEAR,
    "test_coverage": 0.9,
    "mission_time_hours": 20 * YEAR,
    "mttr_hours": 8.0,
    "mrt_hours": 24.0,
    "beta": 0.05,
    "beta_d": 0.02,
}


@pytest.mark.parametrize(("needed", "count"), [(1, 1), (2, 2), (1, 2), (2, 3), (2, 4), (5, 8)])
def test_the_sweep_agrees_with_the_general_model(needed, count):
    rates = [0.0, 1e-7, 3e-6, 1e-5]
    swept = sweep(needed, count, **SWEPT | {"lambda_du_per_hour": rates})
    data = {"lambda_dd_per_hour": 4e-6, "test_coverage": 0.9, "mrt_hours": 24.0, "beta": 0.05, "beta_d": 0.02}
    each = [reliability(alone(like(needed, count, du=rate, **data))) for rate in rates]
    np.testing.assert_allclose(swept.pfd_avg, [found.pfd.iec61508 for found in each], rtol=1e-9)
    np.testing.assert_allclose(swept.pfh_per_hour, [found.pfh_per_hour.iec61508 for found in each], rtol=1e-9)
    assert swept.in_range.tolist() == [True, True, True, False]


@pytest.mark.parametrize("beta", [[0.1, math.nan], [0.1, 2], "much", [0.1, 0.1, 0.1]])
def test_the_sweep_refuses_by_field(beta):
    with pytest.raises(Refusal, match=r"^beta:"):
        sweep(1, 2, **SWEPT | {"mrt_hours": [8, 24], "beta": beta})
