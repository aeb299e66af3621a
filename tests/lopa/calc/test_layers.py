from dataclasses import replace
from fractions import Fraction
from math import prod

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lopa.calc.dilution import undiluted
from lopa.calc.layers import Case, Cause, Criteria, Layer, flows, solve
from lopa.calc.layouts import DETAILED
from lopa.calc.sensitivity import margins
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Refusal
from silapp.calc.methods import methods
from silapp.calc.sil import GAP, INCOMPLETE
from tests.shared_material import shared_cases

MATRIX = Criteria(DEFAULT, DETAILED.start)
NUMERIC = Criteria(DEFAULT, replace(DETAILED.start, settings={"route": "numeric"}))

BILAGA_4 = {
    "consequence_class": 5,
    "causes": [
        {"frequency_per_year": 6, "barrier_pfds": [0.1]},
        {"frequency_per_year": 0.005},
        {"frequency_per_year": 0.013},
    ],
    "escalation_probabilities": [0.005, 0.005, 0.33, 0.5],
    "tolerable_frequency_per_year": 1e-5,
}

# Round values too, since it is on the edges of classes and bands that rounding matters.
probabilities = st.sampled_from([1.0, 0.5, 0.1, 0.01]) | st.floats(1e-4, 1)
frequencies = st.sampled_from([1.0, 0.1, 0.01, 0.001]) | st.floats(-5, 1).map(lambda power: 10**power)
routes = st.sampled_from([MATRIX, NUMERIC])


@st.composite
def layers(draw, ids, *, is_even):
    is_before = draw(st.booleans())
    some = st.none() if is_even and not is_before else st.none() | st.frozensets(st.sampled_from(ids), min_size=1)
    return Layer("layer", draw(probabilities), is_before, draw(some))


@st.composite
def cases(draw, *, is_even=False):
    """`is_even`: every cause has the same layers after the demand."""
    causes = [Cause(str(n), rate) for n, rate in enumerate(draw(st.lists(frequencies, min_size=1, max_size=4)))]
    found = draw(st.lists(layers([cause.id for cause in causes], is_even=is_even), max_size=5))
    named = [layer._replace(id=f"layer {n}") for n, layer in enumerate(found)]
    return Case(draw(st.integers(1, 5)), causes, named, draw(st.sampled_from([1e-2, 1e-3, 1e-4, 1e-5])))


def with_value(case, input_id, value):
    return case._replace(
        causes=[cause._replace(per_year=value) if cause.id == input_id else cause for cause in case.causes],
        layers=[layer._replace(probability=value) if layer.id == input_id else layer for layer in case.layers],
    )


def calc(case):
    return methods()["lopa"].run(case)


def test_bilaga_4_with_its_working():
    result = calc(BILAGA_4)
    assert [(step["formula"], float(f"{step['value']:.4g}")) for step in result["steps"]] == [
        ("6 × 0.1 + 0.005 + 0.013", 0.618),
        ("0.005 × 0.005 × 0.33 × 0.5", 4.125e-6),
        ("0.618 × 4.125e-6", 2.549e-6),
        ("2.549e-6 × 0.001", 2.549e-9),
    ]
    assert (result["matrix_sil"], result["numeric_sil"], result["required_sil"], result["is_tolerable"]) == (
        3,
        0,
        3,
        True,
    )


@pytest.mark.parametrize("name", ["lopa", "risk-graph"])
def test_the_shared_cases(name):
    for case in shared_cases(name):
        result = methods()[name].run(case["input"])
        for key, expected in case["expect"].items():
            assert result[key] == (
                pytest.approx(expected, rel=1e-6, abs=0) if isinstance(expected, float) else expected
            ), case["name"]


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"consequence_class": None}, "consequence_class"),
        ({"causes": []}, "causes"),
        ({"causes": [{}]}, "causes[0].frequency_per_year"),
        ({"enabling_probability": None}, "enabling_probability"),
        ({"escalation_probabilities": [0.1, None]}, "escalation_probabilities"),
        ({"tolerable_frequency_per_year": None}, "tolerable_frequency_per_year"),
    ],
)
def test_a_blank_gives_incomplete_and_is_named(changes, missing):
    result = calc(BILAGA_4 | changes)
    assert (result["outcome"], result["required_sil"], result["missing"]) == ("incomplete", None, [missing])


@pytest.mark.parametrize(
    "changes",
    [
        {"barrier_pfds": [1.1]},
        {"enabling_probability": -0.1},
        {"causes": [{"frequency_per_year": float("inf")}]},
        {"causes": [{"frequency_per_year": 1e308}]},
        {"escalation_probabilities": [float("nan")]},
        {"tolerable_frequency_per_year": 0},
        {"consequence_class": 6},
        {"barrier_pfd": [0.1]},
    ],
)
def test_a_value_that_cannot_be_is_refused_by_its_key(changes):
    with pytest.raises(Refusal, match=next(iter(changes))):
        calc(BILAGA_4 | changes)


def test_a_gap_below_sil_1_stays_open_by_the_numeric_route_and_is_closed_by_the_matrix_route():
    case = Case(1, [Cause("1", 0.005)], [], 1e-3)
    numeric = solve(NUMERIC, case)
    assert (numeric.need, numeric.required_pfd, numeric.is_tolerable) == (GAP, 0.2, False)
    assert solve(MATRIX, case).need.sil == 1


def test_a_calibration_without_the_matrix_gives_no_sil():
    assert solve(Criteria(DEFAULT, None), Case(1, [Cause("1", 1e-9)], [], 1e-3)).need == INCOMPLETE


@given(cases(), routes)
def test_f_is_the_exact_sum_over_causes_and_the_result_is_tolerable(case, criteria):
    exact = sum(
        Fraction(cause.per_year) * prod(Fraction(x.probability) for x in case.layers if x.covers(cause))
        for cause in case.causes
    )
    found = solve(criteria, case)
    assert found.accident_per_year == pytest.approx(float(exact), rel=1e-12, abs=0)
    if found.need.sil is not None and found.need != GAP:
        assert float(exact) * found.sif_pfd <= case.tolerable_per_year * (1 + 1e-8)


@given(cases(), routes, st.randoms(use_true_random=False))
def test_the_order_of_the_inputs_does_not_matter(case, criteria, chance):
    causes, shuffled = (chance.sample(list(items), len(items)) for items in (case.causes, case.layers))
    assert solve(criteria, case._replace(causes=causes, layers=shuffled)) == solve(criteria, case)


def worse_and_better(data, case, is_even):
    rarer = case.causes[0].per_year * data.draw(probabilities)
    added = data.draw(layers([cause.id for cause in case.causes], is_even=is_even))
    return [with_value(case, "0", rarer), case._replace(layers=[*case.layers, added])]


@given(st.data(), cases(is_even=True), routes)
def test_more_protection_never_raises_a_sil_and_a_higher_frequency_never_lowers_one(data, case, criteria):
    for better in worse_and_better(data, case, is_even=True):
        assert solve(criteria, better).need.rank <= solve(criteria, case).need.rank


@given(st.data(), cases())
def test_with_mitigation_on_some_causes_that_holds_for_the_numeric_route_and_up_to_the_warning(data, case):
    warned = undiluted(MATRIX, case, flows(case), solve(MATRIX, case))
    for better in worse_and_better(data, case, is_even=False):
        assert solve(NUMERIC, better).need.rank <= solve(NUMERIC, case).need.rank
        assert solve(MATRIX, better).need.rank <= warned.rank


def test_a_well_mitigated_cause_that_lowers_the_reading_is_warned_of():
    bare = {"consequence_class": 4, "causes": [{"frequency_per_year": 0.011}], "tolerable_frequency_per_year": 1e-3}
    diluted = calc(bare | {"causes": [*bare["causes"], {"frequency_per_year": 0.9, "escalation_pfds": [0.001]}]})
    assert (calc(bare)["outcome"], diluted["required_sil"]) == ("sif_not_enough", 2)
    assert "One SIF is not enough" in diluted["warnings"][0]


@example(Case(5, [Cause("0", 0.1)], [Layer("a", 0.1, False)], 1e-3), MATRIX)
@given(cases(), routes)
def test_the_sil_holds_up_to_each_margin_and_changes_just_past_it(case, criteria):
    now = solve(criteria, case)
    for margin in margins(criteria, case, now):
        most = 1e3 if margin.id.isdigit() else 1
        for turn, end, past in ((margin.below, margin.value / 1e3, 1 / 1.001), (margin.above, most, 1.001)):
            limit = turn.value / past if turn else end
            inside = [margin.value * (limit / margin.value) ** (step / 4) for step in range(1, 5)]
            if (limit - margin.value) * (past - 1) > 0:
                assert {solve(criteria, with_value(case, margin.id, value)).need for value in inside} == {now.need}
            if turn:
                assert solve(criteria, with_value(case, margin.id, turn.value * past)).need != now.need
