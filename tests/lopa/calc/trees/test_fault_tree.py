import math

import pytest

from lopa.calc.trees.comparison import compare, with_values
from lopa.calc.trees.examples import CHLORINE_LINE
from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.model import CommonCause, FaultTree
from lopa.calc.trees.requirement import require
from silapp.calc.messages import Refusal
from tests.lopa.calc.trees.building import tree, yearly

TESTED = {"probability": 0.01, "periodically_tested": True}


def pair(beta, members=("a", "b")):
    return [CommonCause(name="cc", members=list(members), beta=beta)]


def warned(result, words):
    return any(words in str(warning) for warning in result.warnings)


def test_chlorine_line_gives_the_demand_of_bilaga_4():
    found = analyse(CHLORINE_LINE)
    assert (found.frequency_per_year, found.hand_value) == pytest.approx((0.618, 0.618), rel=1e-12)
    assert found.probability is None
    assert [s.value for s in found.most_likely_cut_sets] == pytest.approx([0.6, 0.013, 0.005])
    assert found.cut_sets_by_order == {1: 2, 2: 1}


def test_importance_in_a_frequency_tree():
    found = analyse(tree("top = or g b; g = and a v", a=yearly(6), v=0.1, b=yearly(0.2)))
    rows = {row.event: row for row in found.importance}
    assert found.importance[-1].event == "b"
    valve, cause = rows["v"], rows["a"]
    assert (valve.birnbaum, valve.fussell_vesely) == pytest.approx((6, 0.75))
    assert (valve.risk_achievement_worth, valve.risk_reduction_worth) == pytest.approx((6.2 / 0.8, 4))
    assert (cause.birnbaum, cause.top_if_lower, cause.top_if_higher) == pytest.approx((0.1, 0.26, 6.2))
    assert cause.risk_achievement_worth is None


def test_hand_method_understates_a_repeated_event():
    found = analyse(tree("top = and x y; x = or a p; y = or b p", a=0.1, b=0.1, p=0.01))
    assert found.probability == pytest.approx(0.01 + 0.99 * 0.01)
    assert (found.hand_value, found.hand_values["x"]) == pytest.approx((0.0121, 0.11))
    assert found.single_points_of_failure == ("p",)
    assert warned(found, "below the exact")


@pytest.mark.parametrize(("text", "value"), [("t = 2 a b c", 0.11), ("t = xor a b", 0.3), ("t = not c", 0.7)])
def test_hand_values(text, value):
    assert analyse(tree(text, a=0.1, b=0.2, c=0.3)).hand_value == pytest.approx(value)


def test_small_complement_survives_negation():
    given = {f"e{n}": 0.999 for n in range(8)}
    found = analyse(tree(f"top = not g; g = or {' '.join(given)}", **given))
    assert found.probability == pytest.approx(1e-24, rel=1e-9, abs=0)


def test_beta_factor():
    found = analyse(tree("top = and a b", pair(0.1), a=0.01, b=0.01))
    assert found.probability == pytest.approx(0.001 + 0.999 * 0.009**2)
    assert found.single_points_of_failure == ("cc",)
    assert analyse(tree("top = and a b", pair(0.0), a=0.01, b=0.01)).single_points_of_failure == ()


def test_beta_factor_of_unlike_members():
    found = analyse(tree("top = and a b", pair(0.1), a=0.04, b=0.01))
    assert found.probability == pytest.approx(0.002 + 0.998 * 0.038 * 0.008)
    assert warned(found, "geometric mean")


def test_classes_give_a_range_and_the_upper_edge_governs():
    found = analyse(tree("top = and c v", c={"frequency_class": 3}, v=0.1))
    assert (found.lowest_frequency_per_year, found.frequency_per_year) == pytest.approx((0.001, 0.01))


@pytest.mark.parametrize(
    ("given", "missing", "cut_sets"),
    [
        (tree("top = or a b", a=0.1, b=None), "the value of “b”", 2),
        (tree("top = and a b", a=0.0, b=None), "the value of “b”", 1),
        (tree("top = or a", a={"frequency_class": 5}), "no upper edge", 1),
        (tree("top = and a b", pair(None), a=0.1, b=0.1), "beta factor", 2),
        (tree("top = or a g; g = and", a=0.1), "the inputs of “g”", None),
        (tree("top = atleast a b", a=0.1, b=0.1), "the k of “top”", None),
        (tree("top = and a h", a=0.1, h={"kind": "house"}), "the state of “h”", None),
        (FaultTree(), "the top event", None),
    ],
)
def test_a_blank_gives_incomplete(given, missing, cut_sets):
    found = analyse(given)
    assert (found.outcome, found.value, found.hand_value) == ("incomplete", None, None)
    assert missing in str(found.missing[0])
    assert found.minimal_cut_sets == cut_sets


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("top = and x y; x = or a c; y = or b c", True),
        ("top = 2 a b c", True),
        ("top = or a b", False),
        ("top = and x c; x = or a b", False),
        ("top = and x a; x = or a c", False),
        ("top = and x a; x = or a b", True),
    ],
)
def test_warns_where_tested_events_meet(text, expected):
    assert warned(analyse(tree(text, a=TESTED, b=TESTED, c=0.1)), "too optimistic") == expected


def test_warns_of_loose_parts_and_of_constant_tops():
    assert warned(analyse(tree("top = or a", a=0.1, spare=0.2)), "not counted: spare")
    assert warned(analyse(tree("top = and a n; n = not a", a=0.1)), "No combination")
    assert warned(analyse(tree("top = not a", a=0.1)), "even when no event does")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (tree("top = and a g; g = or b", a=yearly(1), b=yearly(2)), "joins the frequencies a, g"),
        (tree("top = or a b", a=yearly(1), b=0.1), "adds the frequency “a” to the probability “b”"),
        (tree("top = not a", a=yearly(1)), "needs probabilities"),
        (tree("top = 2 a b c", a=yearly(1), b=0.1, c=0.1), "needs probabilities"),
        (tree("top = or g; g = or h; h = or g"), "g → h → g"),
        (tree("g = or g"), "g → g"),
        (tree("top = or a"), "“a”, an input of “top”, is not defined"),
        (tree("top = or a", a=1.00001), "1.00001, outside 0 to 1"),
        (tree("top = or a", a=yearly(-1)), "frequency -1"),
        (tree("top = or a", a={"frequency_class": 0}), "Use 1 to 5"),
        (tree("top = or a", a={"probability": 0.1, "frequency_class": 1}), "just one of"),
        (tree("top = or a", a={"kind": "house", "probability": 0.1}), "only be true or false"),
        (tree("top = 3 a b", a=0.1, b=0.1), "3 of 2"),
        (tree("top = 2 a a b", a=0.1, b=0.1), "“a” twice"),
        (tree("top = not a b", a=0.1, b=0.1), "takes one input"),
        (tree("a = or a", a=0.1), "defined twice"),
        (tree("x = or a; y = or a", a=0.1), "several top gates: x, y"),
        (tree("top = or a b", pair(1.5), a=0.1, b=0.1), "beta 1.5"),
        (tree("top = or a b", pair(0.1), a=yearly(1), b=yearly(1)), "event with a probability"),
    ],
)
def test_refusals_name_the_cause(given, words):
    with pytest.raises(Refusal, match=words):
        analyse(given)


def test_comparison_of_an_added_barrier():
    before = tree("top = or a b", a=yearly(0.9), b=yearly(0.1))
    after = tree("top = or g b; g = and a v", a=yearly(0.9), b=yearly(0.1), v=0.1)
    found = compare(analyse(before), analyse(after))
    assert found.risk_reduction == pytest.approx(1 / 0.19)
    assert (found.added, found.changed, found.single_points_removed) == (("g", "v"), ("top",), ("a",))
    assert warned(compare(analyse(after), analyse(before)), "more likely")


def test_comparison_of_new_values():
    before = tree("top = and a v", a={"frequency_class": 4}, v=0.1)
    assert compare(analyse(before), analyse(with_values(before, {"a": 0.5}))).risk_reduction == pytest.approx(2)
    assert compare(analyse(before), analyse(with_values(before, {"v": 0}))).risk_reduction == math.inf
    with pytest.raises(Refusal, match="a frequency and the other a probability"):
        compare(analyse(before), analyse(tree("top = or v", v=0.1)))


@pytest.mark.parametrize(
    ("demand", "label"),
    [
        (0.0, "No SIL"),
        (1e-5, "No SIL"),
        (5e-5, "Gap below SIL 1"),
        (1e-4, "Gap below SIL 1"),
        (1.01e-4, "SIL 1"),
        (0.1 * 0.1 * 0.1, "SIL 1"),
        (1.01e-3, "SIL 2"),
        (0.618, "SIL 4"),
        (1.0, "SIL 4"),
        (1.01, "One SIF is not enough"),
        (None, "Incomplete"),
    ],
)
def test_equation_1(demand, label):
    assert str(require(demand, 1e-5).need.label) == label


def test_equation_1_needs_a_tolerable_frequency():
    assert require(0.1, None).outcome == "incomplete"
    with pytest.raises(Refusal, match="above 0"):
        require(0.1, 0.0)


def test_a_cut_set_has_no_share_where_it_leaves_out_a_negation():
    found = analyse(tree("top = and a n; n = not b", a=0.5, b=0.9))
    assert (found.probability, found.most_likely_cut_sets[0].share) == (pytest.approx(0.05), None)
