import pytest
from hypothesis import given
from hypothesis import strategies as st

from silapp.calc.references import cited, renumbered


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("Se fall 2, men eventuellt SIL 3", ["2"]),
        ("See case 4.1.", ["4.1"]),
        ("see case 2, 5 bar higher", ["2"]),
        ("see rows 4, 7 and 9", ["4", "7", "9"]),
        ("In this case 2 pumps stop", []),
        ("Analyse fall 3", []),
    ],
)
def test_finds_what_is_cited(text, numbers):
    assert [match[0] for match in cited(text)] == numbers


@given(st.lists(st.sampled_from(["Se fall ", "see row ", "1", "2", "2.1", " and ", ", ", "SIL ", "\n"])).map("".join))
def test_swapping_two_numbers_twice_gives_the_text_back(text):
    swap = {"1": "2.1", "2.1": "1"}
    assert [match[0] for match in cited(renumbered(text, swap))] == [swap.get(m[0], m[0]) for m in cited(text)]
    assert renumbered(renumbered(text, swap), swap) == text
