import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silapp.calc.messages import Refusal
from silapp.calc.working import as_json
from tests.shared_material import shared_cases
from tests.verification.calc.builders import needing, sif
from verification.calc.design import Channel, Device, Group, PartialStroke
from verification.calc.hazard_rate import DemandedChannel, hazard_curves
from verification.calc.methods import METHODS
from verification.calc.reliability import pfd_over_time, spurious_trips
from verification.calc.verify import verify

RUN = {method.name: method.run for method in METHODS}
ONE = {"voting": "1oo1", "lambda_du_per_hour": 1e-6, "test_interval_hours": 8760}


def run_sif(*subsystems, **keys):
    return RUN["sif"]({"subsystems": list(subsystems), **keys})


@pytest.mark.parametrize("method", RUN)
def test_the_published_cases(method):
    for case in shared_cases(method):
        result = RUN[method](case["input"])
        for key, expected in case["expect"].items():
            allowed = expected * case.get("tolerance", 1e-6)
            if "digits" in case and isinstance(expected, float):
                allowed = 0.51 * 10 ** (math.floor(math.log10(expected)) - case["digits"] + 1)
            assert abs(result[key] - expected) <= allowed, case["name"]


def test_every_assumption_is_listed():
    result = run_sif(ONE | {"voting": "1oo2"})
    assert result["pfd_avg"] == pytest.approx((0.9 * 8.76e-3) ** 2 / 3 + 4.38e-4)
    for word in ("lambda_dd_per_hour", "test_coverage", "mrt_hours", "beta is", "beta_d is", "trips"):
        assert word in " ".join(result["assumptions"])


def test_unlike_channels_and_series():
    group = {"voting": "1oo2", "beta": 0, "channels": [ONE, {"parts": [ONE, ONE]}]}
    assert run_sif(group)["pfd_avg"] == pytest.approx(2 * 8.76e-3**2 / 3)


def test_the_exact_average_covers_whole_intervals_of_every_part():
    parts = [ONE | {"lambda_du_per_hour": 1e-9, "test_interval_hours": hours} for hours in (2000, 3000)]
    assert run_sif(*parts, formula="exact")["pfd_avg"] == pytest.approx(2.5e-6, rel=1e-4)


def test_jansens_figure_earns_no_higher_sil_than_the_other_models():
    result = run_sif(ONE | {"test_coverage": 0.7, "mission_time_hours": 175200}, formula="jansen")
    assert (result["pfd_avg"], result["sil_by_pfd"]) == (pytest.approx(4.38e-3 / 0.7), 1)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"voting": "1oo2D"}, "voting"),
        ({"voting": "3oo2"}, "voting"),
        ({"voting": None}, "voting"),
        ({"lambda_du_per_hour": None}, "lambda_du_per_hour"),
        ({"lambda_du_per_hour": 1e300}, "lambda_du_per_hour"),
        ({"lambda_dd_per_hour": 1e-6}, "mttr_hours"),
        ({"test_coverage": 0.9}, "mission_time_hours"),
        ({"test_coverage": 90}, "test_coverage"),
        ({"mission_time_hours": 0}, "mission_time_hours"),
        ({"partial_stroke_coverage": 0.6}, "partial_stroke_interval_hours"),
        ({"partial_stroke_coverage": 6, "partial_stroke_interval_hours": 730}, "partial_stroke_coverage"),
        ({"beta": 10}, "beta"),
        ({"pfd": 0.1}, "pfd"),
    ],
)
def test_a_refusal_names_the_key(change, key):
    with pytest.raises(Refusal) as refused:
        run_sif({"pfd": 0.01}, ONE | change)
    assert refused.value.field == f"subsystems[1].{key}"


fractions = st.sampled_from([0.0, 5e-324, 1e-200, 1e-9, 1e-6, 1e-3, 0.5, 1.0])
intervals = st.sampled_from([1e5, 3.3e6, 1e7])
durations = st.sampled_from([0.0, 5e-324, 1e-8, 1.0, 1e3, 1e7])
tags = st.uuids().map(str)
safe = {"lambda_su_per_hour": fractions, "lambda_sd_per_hour": fractions}
devices = st.builds(Device, tag=tags, pfd=fractions, pfh_per_hour=fractions, **safe) | st.builds(
    Device,
    tag=tags,
    lambda_du_per_hour=fractions,
    lambda_dd_per_hour=fractions,
    test_interval_hours=intervals,
    test_coverage=fractions,
    mttr_hours=durations,
    mrt_hours=durations,
    partial_stroke=st.none() | st.builds(PartialStroke, intervals, st.just(0.0)),
    **safe,
)


@st.composite
def groups(draw, inner):
    channels = tuple(draw(st.lists(inner, min_size=2, max_size=4)))
    needed, pds = draw(st.integers(1, len(channels))), draw(st.booleans())
    return Group(name="G", needed=needed, channels=channels, beta=draw(fractions), beta_d=draw(fractions), pds=pds)


@settings(max_examples=60)
@given(groups(devices | groups(devices) | st.builds(Channel, st.tuples(devices, devices))), st.booleans())
def test_extreme_designs_give_probabilities(part, trips):
    design = sif(part, sensors=(), logic=(), mission_time_hours=1e7, trips_on_detected_failure=trips)
    result = verify(design, needing(2))
    figures = result.reliability
    curve = [pfd for _, pfd in pfd_over_time(design, 30)]
    shares = [value for share in figures.shares for value in (share.pfd_avg, share.fraction)]
    assert all(0 <= p <= 1 for p in (figures.pfd.iec61508, figures.pfd.exact, *curve, *shares))
    rates = (figures.pfh_per_hour.iec61508, figures.pfh_per_hour.exact, spurious_trips(design).per_year)
    assert all(0 <= rate < math.inf for rate in rates)
    json.dumps(as_json(result), allow_nan=False)


@settings(max_examples=40)
@given(fractions, intervals | st.just(0.01), fractions | st.just(3600.0), durations, durations)
def test_the_hazard_rate_never_exceeds_the_failure_rate(rate, interval, demands, duration, restoration):
    channel = DemandedChannel(
        lambda_du_per_hour=rate,
        test_interval_hours=interval,
        demands_per_hour=demands,
        demand_duration_hours=duration,
        restoration_hours=restoration,
    )
    assert all(0 <= point.markov_per_hour <= rate * (1 + 1e-9) for point in hazard_curves(channel, 5))
