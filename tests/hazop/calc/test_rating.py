import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.calc.rating import Rating, read_screening, read_sil
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Refusal
from silapp.calc.methods import methods
from silapp.calc.sil import Outcome
from tests.shared_material import shared_cases

classes = st.integers(1, 5)


def rating(h, m, e, s):
    return Rating({"health": h, "environment": m, "property": e}, s)


# Johansson (2006): H, M, E, S, barriers and the SIL that the team read.
READINGS = {
    "Bilaga 3 row 2": (5, 3, 2, 1, 1, 2),
    "Bilaga 3 row 3": (3, 1, 1, 3, 1, 1),
    "Bilaga 3 row 4": (5, 3, 2, 5, 2, 3),
    "Bilaga 3 row 7": (5, 3, 2, 2, 1, 2),
    "Bilaga 3 row 9": (5, 3, 2, 3, 2, 2),
    "Bilaga 5 row 4.1": (5, 3, 2, 2, 2, 0),
    "Bilaga 7 row 2": (3, 2, 1, 4, 1, 1),
    "Bilaga 7 row 4": (4, 2, 1, 4, 1, 2),
    "Bilaga 7 row 6": (1, 1, 1, 5, 0, 1),
    "Bilaga 7 row 8": (3, 2, 3, 2, 0, 1),
    "Bilaga 9 row 1": (2, 1, 2, 5, 1, 1),
    "Bilaga 9 row 9": (4, 2, 4, 3, 1, 2),
}


@pytest.mark.parametrize("name", READINGS)
def test_gives_the_sil_printed_in_the_protocols(name):
    *classes, barriers, sil = READINGS[name]
    reading = read_sil(DEFAULT, rating(*classes), barriers)
    assert (reading.sil, reading.basis) == (sil, "protocol")


def test_agrees_with_the_shared_cases():
    for case in shared_cases("hazop"):
        result = methods()["hazop"].run(case["input"])
        assert {key: result[key] for key in case["expect"]} == case["expect"], case["name"]


@given(st.tuples(classes, classes, classes, classes, st.integers(0, 4)), st.integers(0, 4))
def test_any_blank_gives_incomplete(values, blank):
    *classes, barriers = (None if index == blank else value for index, value in enumerate(values))
    reading = read_sil(DEFAULT, rating(*classes), barriers)
    assert (reading.outcome, reading.sil) == (Outcome.INCOMPLETE, None)
    assert reading.missing


@given(st.lists(classes, min_size=4, max_size=4), st.integers(0, 3), st.integers(0, 4))
def test_more_risk_never_lowers_the_sil_and_a_barrier_never_raises_it(values, raised, barriers):
    worse = [min(5, value + (index == raised)) for index, value in enumerate(values)]
    rank = read_sil(DEFAULT, rating(*values), barriers).need.rank
    assert read_sil(DEFAULT, rating(*worse), barriers).need.rank >= rank
    assert read_sil(DEFAULT, rating(*values), barriers + 1).need.rank <= rank


@pytest.mark.parametrize(
    ("values", "barriers", "due"),
    [
        ((5, None, None, None), 0, True),
        ((3, 1, 1, 5), 0, True),
        ((4, 1, 1, 3), 0, True),
        ((4, 1, 1, 3), 1, False),
        ((4, 1, 1, None), 0, False),
    ],
)
def test_detailed_analysis_is_due_at_class_5_sil_3_or_a_star(values, barriers, due):
    assert read_sil(DEFAULT, rating(*values), barriers).needs_detailed_analysis is due


@pytest.mark.parametrize("values", [(0, 1, 1, 1), (6, 1, 1, 1), (1, 1, 1, 0), (1, 1, 1, -1)])
def test_refuses_a_class_off_the_scale(values):
    with pytest.raises(Refusal, match="Use 1 to 5"):
        read_sil(DEFAULT, rating(*values), 0)


@pytest.mark.parametrize("values", [(4, 3, 2, 1), (3, 2, 1, 3), (4, 2, 4, 2)])
def test_the_events_of_bilaga_2_6_and_8_go_on_to_hazop(values):
    assert read_screening(DEFAULT, rating(*values)).goes_on


@given(classes, classes)
def test_screening_follows_the_matrix_for_no_barriers(k, s):
    symbol = DEFAULT.cell(k, s, 0).value
    expected = "high" if symbol in "3*" else "medium" if symbol != "-" or (k, s) == (4, 1) else "low"
    assert read_screening(DEFAULT, rating(k, 1, 1, s)).level == expected
