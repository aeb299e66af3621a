"""Drawing as SVG. Every style is an attribute, since a protocol's stylesheet does not reach inside a drawing."""

import textwrap

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

INK = "#111"
LINE_HEIGHT = 11.5

_FONT = "Liberation Sans, Arial, Helvetica, DejaVu Sans, sans-serif"
_CHARACTER_WIDTH = 5.2
_SCREEN_SCALE = 1.3


def path(outline: str, fill: str = "none") -> str:
    return f'<path d="{outline}" fill="{fill}" stroke="{INK}"/>'


def text(x: float, y: float, words: str, anchor: str = "middle", *, is_bold: bool = False) -> str:
    weight = ' font-weight="bold"' if is_bold else ""
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}"{weight}>{escape(words)}</text>' if words else ""


def paragraph(x: float, middle: float, words: str, width: float, most_lines: int, anchor: str = "middle") -> str:
    lines = wrap(words, width, most_lines)
    first = middle + 3.5 - LINE_HEIGHT * (len(lines) - 1) / 2
    return "".join(text(x, first + LINE_HEIGHT * n, line, anchor) for n, line in enumerate(lines))


def wrap(words: str, width: float, most_lines: int) -> list[str]:
    """What does not fit ends in an ellipsis. The sheet's table has the whole text."""
    capitals = sum(map(str.isupper, words)) / (len(words) or 1)
    characters = max(int(width / (_CHARACTER_WIDTH * (1 + 0.4 * capitals))), 2)
    lines = textwrap.wrap(words[: (characters + 1) * (most_lines + 1)], characters)
    if len(lines) > most_lines:
        return [*lines[: most_lines - 1], " ".join(lines[most_lines - 1 :])[: characters - 1] + "…"]
    return lines


def picture(shapes: list[str], width: float, height: float, label: str, *, is_print: bool) -> SafeString:
    scale = 1 if is_print else _SCREEN_SCALE
    return mark_safe(
        f'<svg xmlns="http://www.w3.org/2000/svg" role="group" aria-label="{escape(label)}" '
        f'width="{width * scale:.0f}" height="{height * scale:.0f}" viewBox="0 0 {width:g} {height:g}">'
        f'<g font-family="{_FONT}" font-size="10" fill="{INK}">{"".join(shapes)}</g></svg>'
    )
