from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silapp.calc.barriers import CRITERIA, Claim, Setting, count, judge, unmet_criteria

OTHER_CAUSE = Setting(is_control_failure=False, sif="trip", sif_names=("High level trip", "SIF-1"))


def claim(name, kind="mechanical", **more):
    return Claim(name=name, kind=kind, is_credited=True, reason="A reason", **more)


@pytest.mark.parametrize(
    ("claims", "changes", "expected"),
    [
        ([claim("PSV"), claim("Disc")], {}, 2),
        ([replace(claim("PSV"), is_credited=False)], {}, 0),
        ([claim("PSV", kind="")], {}, 0),
        ([claim("Run-down", "human", unmet=("is_effective",))], {}, 1),
        ([replace(claim("Run-down", "human", unmet=("is_effective",)), reason=" ")], {}, 0),
        ([claim("Loop", "bpcs"), claim("Alarm", "alarm")], {}, 1),
        ([claim("Loop", "bpcs", system="DCS"), claim("Alarm", "alarm", system="dcs ")], {}, 1),
        ([claim("Loop", "bpcs", system="DCS"), claim("Alarm", "alarm")], {}, 1),
        ([claim("Loop", "bpcs", system="DCS"), claim("Alarm", "alarm", system="Gas panel")], {}, 2),
        ([claim("Loop", "bpcs")], {"is_control_failure": None}, 0),
        ([claim("Loop", "bpcs"), claim("Alarm", "alarm", system="Gas panel")], {"is_control_failure": True}, 0),
        ([claim("Alarm", "alarm", system="Gas panel")], {"is_control_failure": True, "failed_system": "DCS"}, 1),
        ([claim("Itself", "sif", sif="trip")], {}, 0),
        ([claim("high level trip"), claim("Disguised", tag="sif 1")], {}, 0),
        ([claim("Other SIF", "sif", sif="other"), claim("Same again", "sif", sif="other")], {}, 1),
        ([claim("Relief valve", tag="PSV-1"), claim("Safety valve", tag="psv1")], {}, 1),
        ([claim("Relief valve", tag="PSV-1"), claim("PSV 1")], {}, 1),
        ([claim("PSV-1"), claim("PSV1")], {}, 1),
    ],
)
def test_the_independence_rules(claims, changes, expected):
    assert count(judge(claims, replace(OTHER_CAUSE, **changes))) == expected


claims = st.lists(
    st.builds(
        claim,
        st.text("abcdef", min_size=1),
        st.sampled_from(["bpcs", "alarm", "mechanical"]),
        system=st.sampled_from(["", "A", "B"]),
        tag=st.sampled_from(["", "", "T1"]),
    ),
    max_size=6,
    unique_by=lambda found: found.name,
)


@given(claims, st.randoms(use_true_random=False))
def test_order_does_not_matter_and_no_system_counts_twice(given_claims, chance):
    verdicts = judge(given_claims, OTHER_CAUSE)
    assert count(judge(chance.sample(given_claims, len(given_claims)), OTHER_CAUSE)) == count(verdicts)
    counted = [c for c, verdict in zip(given_claims, verdicts, strict=True) if verdict.standing == "counted"]
    systems = [c.system for c in counted if c.kind != "mechanical"]
    assert len(set(systems)) == len(systems)
    assert "" not in systems or len(systems) == 1


@pytest.mark.parametrize(("pfd", "unmet"), [(None, ()), (0.1 * 0.1, ()), (0.1, ("is_effective",))])
def test_a_pfd_that_is_too_high_outweighs_the_ticked_criterion(pfd, unmet):
    assert unmet_criteria({**dict.fromkeys(CRITERIA, True), "pfd": pfd}) == unmet
