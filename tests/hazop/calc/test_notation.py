from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from hazop.calc.notation import parse_severity, severity_text
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Refusal

KEYS = ["health", "environment", "property"]


@given(st.lists(st.integers(1, 5), min_size=3, max_size=3), st.sampled_from(["", ",", ", ", " ", ";", "/", "."]))
def test_any_usual_separator_gives_the_same_classes(classes, separator):
    assert parse_severity(separator.join(map(str, classes)), DEFAULT) == dict(zip(KEYS, classes, strict=True))


@given(st.dictionaries(st.sampled_from(KEYS), st.integers(1, 5)))
def test_what_a_cell_shows_reads_back_the_same(severity):
    assert parse_severity(severity_text(severity, False, DEFAULT), DEFAULT) == severity


@given(st.text("0123456789,.-? x²٣", max_size=7))
def test_no_text_gives_a_class_off_the_scale(text):
    with suppress(Refusal):
        assert set((parse_severity(text, DEFAULT) or {}).values()) <= {1, 2, 3, 4, 5}
