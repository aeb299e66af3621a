"""What the drawings of both kinds of tree are made of. They are set small, so that a page holds much."""

from collections.abc import Iterable

from silapp.drawing import svg
from silapp.drawing.svg import Svg
from silapp.drawing.wrapping import wrap

_INK = "#111"
_LINE_HEIGHT, _LETTER_WIDTH = 11.5, 5.2
_SCREEN_SCALE = 1.3


def outline(steps: str, fill: str = "none", stroke: str = _INK) -> Svg:
    return svg.element("path", d=steps, fill=fill, stroke=stroke)


def paragraph(x: float, middle: float, words: str, width: float, most_lines: int, anchor: str = "middle") -> Svg:
    lines = fitted(words, width, most_lines)
    first = middle + 3.5 - _LINE_HEIGHT * (len(lines) - 1) / 2
    return svg.joined(svg.text(x, first + _LINE_HEIGHT * n, line, anchor) for n, line in enumerate(lines))


def fitted(words: str, width: float, most_lines: int) -> list[str]:
    """The sheet's table has the whole text."""
    capitals = sum(map(str.isupper, words)) / (len(words) or 1)
    return wrap(words, max(int(width / (_LETTER_WIDTH * (1 + 0.4 * capitals))), 2), most_lines)


def tree_picture(shapes: Iterable[Svg], width: float, height: float, label: str, *, is_print: bool) -> Svg:
    scale = 1 if is_print else _SCREEN_SCALE
    return svg.picture(width, height, label, shapes, scale, role="group", font_size=10, fill=_INK)
