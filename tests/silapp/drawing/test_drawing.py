import pytest
from django.template import Context, Template
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from silapp.drawing.axes import Axis, decade_above, decade_below
from silapp.drawing.svg import picture, text
from silapp.drawing.wrapping import wrap


def test_words_stay_words_through_a_template():
    words = '"p" < 2 & <b>rising</b>'
    drawn = picture(10, 10, words, [text(0, 0, words), words])
    root = etree.fromstring(Template("{{ drawn }}").render(Context({"drawn": drawn})))
    (label,) = root
    assert [root.get("aria-label"), label.text, label.tail] == [words] * 3


@given(st.text(), st.integers(2, 40), st.integers(1, 4))
def test_wrapped_text_fits_its_box(words, letters, most_lines):
    lines = wrap(words, letters, most_lines)
    assert len(lines) <= most_lines
    assert all(len(line) <= letters and line.isprintable() for line in lines)


@given(st.floats(1e-12, 1e6), st.floats(10, 1e15), st.booleans())
def test_ticks_are_few_and_on_the_axis(low, ratio, is_logarithmic):
    axis = Axis(low, low * ratio, is_logarithmic=is_logarithmic)
    assert 1 <= len(axis.ticks(8)) <= 9
    assert all(-1e-6 <= axis.share(tick) <= 1 + 1e-6 for tick in axis.ticks(8))


def test_a_value_off_the_axis_lands_on_its_end():
    axis = Axis(1e-3, 1, 300, 0, is_logarithmic=True)
    assert [axis(value) for value in (0, 0.01, 5)] == pytest.approx([300, 200, 0])


def test_a_product_on_a_decade_stays_there():
    assert decade_below(0.1 * 0.1 * 0.1) == decade_above(0.1 * 0.1 * 0.1) == pytest.approx(1e-3)
