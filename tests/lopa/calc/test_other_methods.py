from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lopa.calc.assessments import COSTS, LOSSES, assess
from lopa.calc.layouts import DETAILED, LAYOUTS, RISK_GRAPH, SEVERITIES
from lopa.calc.notation import parse_frequency, parse_probability
from lopa.calc.risk_graph import HARMS, Parameters, avoidance_numbers, occupancy_number, read_graph
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Refusal
from silapp.calc.numbers import typeable
from silapp.calc.sil import INCOMPLETE

CALIBRATION = replace(DEFAULT, parts={key: layout.start.to_json() for key, layout in LAYOUTS.items()})


def label(method, reason="", **answers):
    return str(assess(CALIBRATION, method, answers, reason).need.label)


def test_the_tables_that_a_plant_starts_with_never_fall():
    for layout in LAYOUTS.values():
        assert layout.stored(CALIBRATION) == layout.start
        layout.check(CALIBRATION, layout.start)


@given(st.integers(2, 20), st.integers(2, 20))
def test_figure_16_at_any_size_never_falls_and_keeps_its_worst_corner(likelihoods, classes):
    table = DETAILED.start.stretched((likelihoods, classes, 3))
    DETAILED.check(DEFAULT, table)
    assert table.cell((likelihoods - 1, classes - 1, 0)).value == "*"


def test_the_risk_graph_matrix_falls_one_level_with_each_severity_and_each_two_of_the_sum():
    ladder = ["OK"] * 4 + ["NR", "NR", "1", "2", "3", "4", "NO"]
    for (c, severity), f, p, w in product(enumerate(SEVERITIES), range(3), range(2), range(1, 10)):
        parameters = Parameters(dict.fromkeys(HARMS, severity), f, dict.fromkeys(HARMS, p), w)
        levels = read_graph(RISK_GRAPH.start, parameters).levels
        assert levels["health"] == ladder[c + (f + p + w + 1) // 2 - 1]
        assert levels["financial"] == ladder[c + (1 + p + w + 1) // 2 - 1]


def test_one_blank_severity_leaves_the_risk_graph_incomplete():
    parameters = Parameters({"health": "A", "environment": "A"}, 0, dict.fromkeys(HARMS, 1), 1)
    assert read_graph(RISK_GRAPH.start, parameters).need == INCOMPLETE


def test_avoidance_needs_all_three_conditions_and_occupancy_is_credited_once():
    assert set(avoidance_numbers("operator", True, True, True).values()) == {0}
    assert set(avoidance_numbers("operator", True, True, False).values()) == {1}
    assert set(avoidance_numbers("", True, True, True).values()) == {1}
    assert occupancy_number("rare", is_in_severity=False, draws_people=False) == 0
    assert occupancy_number("rare", is_in_severity=True, draws_people=False) == 2
    assert occupancy_number("rare", is_in_severity=False, draws_people=True) == 2


def test_the_table_methods():
    assert label("uniform") == "SIL 3"
    assert [label("consequence_only", consequence_level=c) for c in (1, 4)] == ["SIL 1", "SIL 4"]
    assert label("matrix_2d", consequence_class=3, likelihood_with_barriers=2) == "SIL 1"
    assert label("matrix_3d", consequence_class=5, likelihood=5, barriers=2) == "SIL 3"
    assert label("matrix_3d", consequence_class=6, likelihood=5, barriers=2) == "Incomplete"
    assert assess(DEFAULT, "uniform", {}, "").need == INCOMPLETE


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("1223", "No SIL"),
        ("2113", "SIL 1"),
        ("2112", "No SIL"),
        ("3212", "SIL 2"),
        ("4221", "SIL 3"),
        ("4223", "One SIF is not enough"),
    ],
)
def test_the_classic_risk_graph_is_read_with_a_warning(path, expected):
    found = assess(CALIBRATION, "classic_graph", {f"graph_{k}": int(n) for k, n in zip("cfpw", path, strict=True)}, "")
    assert str(found.need.label) == expected
    assert "unconfirmed" in str(found.warnings[0])


def test_a_judgement_needs_its_reason():
    assert (label("judgement", " ", judged_sil="-"), label("judgement", "As at K2", judged_sil="2")) == (
        "Incomplete",
        "SIL 2",
    )


def test_alarp_raises_an_intolerable_risk_and_wants_a_justification_between_the_limits():
    limits = {"accident_per_year": 0.05, "intolerable_per_year": 1e-3, "acceptable_per_year": 1e-5}
    assert label("alarp", proposed_sil=4, **limits) == "SIL 4"
    assert label("alarp", proposed_sil=2, **limits) == "Incomplete"
    found = assess(CALIBRATION, "alarp", limits | {"proposed_sil": 0}, "More would cost out of all proportion")
    assert (found.need.sil, [str(step.value) for step in found.steps]) == (2, ["intolerable"] * 2 + ["ALARP region"])
    assert label("alarp", "Why", proposed_sil=4, **limits | {"accident_per_year": 50}) == "One SIF is not enough"


def test_the_financial_analysis_finds_the_lowest_sum_and_takes_no_blank_for_zero():
    answers = dict(zip((*LOSSES, *COSTS), (4e6, 3e6, 0, 3e6, 2000, 6000, 20000, 90000), strict=True))
    found = assess(CALIBRATION, "financial", answers | {"accident_per_year": 0.01}, "")
    assert [step.value for step in found.steps] == pytest.approx([100_000, 12_000, 7000, 20_100, 90_010])
    assert found.need.sil == 2
    assert label("financial", accident_per_year=0.01, **answers | {"loss_people": None}) == "Incomplete"


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_frequency, "10 %", "is a probability"),
        (parse_frequency, "10 years", "is a time"),
        (parse_frequency, "1,000", "two ways"),
        (parse_frequency, "0", "must be from"),
        (parse_frequency, "-1/yr", "must be from"),
        (parse_frequency, "1e999", "too large"),
        (parse_frequency, "1/month", "not a number"),
        (parse_probability, "0,1 per år", "is a frequency"),
        (parse_probability, "1/10 years", "is a frequency"),
        (parse_probability, "6", "at most 1"),
        (parse_probability, "-0.1", "above 0"),
        (parse_probability, "nan", "not a number"),
    ],
)
def test_a_frequency_and_a_probability_are_not_taken_for_each_other(parse, text, cause):
    with pytest.raises(Refusal, match=cause):
        parse(text)


@given(st.floats(1e-12, 1e5), st.sampled_from(["", "/yr", " per år", " / year"]))
def test_a_frequency_reads_back_with_any_unit(value, unit):
    assert parse_frequency(typeable(value) + unit) == value
