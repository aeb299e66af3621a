"""Just enough SVG. Looks are attributes, since the protocol's stylesheets do not reach inside a drawing."""

import textwrap
from collections.abc import Iterable

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

INK, QUIET, RULE, WASH = "#1b2027", "#565e69", "#b9bfc8", "#f2f4f6"
LINE_HEIGHT = 15


def element(name: str, content: str = "", /, **attributes: float | str) -> SafeString:
    pairs = ((key.replace("_", "-"), f"{v:.1f}" if isinstance(v, float) else str(v)) for key, v in attributes.items())
    return format_html("<{0}{1}>{2}</{0}>", name, format_html_join("", ' {}="{}"', pairs), content)


def drawing(width: float, height: float, label: str, parts: Iterable[SafeString]) -> SafeString:
    return element(
        "svg",
        joined(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        role="img",
        aria_label=label,
        font_family="Liberation Sans, Arial, sans-serif",
        font_size=12,
    )


def joined(parts: Iterable[SafeString]) -> SafeString:
    return format_html_join("", "{}", ((part,) for part in parts))


def line(x1: float, y1: float, x2: float, y2: float, stroke: str = RULE, **more: float | str) -> SafeString:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **more)


def box(x: float, y: float, width: float, height: float, fill: str = WASH, stroke: str = QUIET) -> SafeString:
    return element("rect", x=x, y=y, width=width, height=height, fill=fill, stroke=stroke)


def text(
    x: float, y: float, words: str, anchor: str = "middle", *, is_bold: bool = False, fill: str = INK
) -> SafeString:
    return element("text", words, x=x, y=y, text_anchor=anchor, fill=fill, font_weight="bold" if is_bold else "normal")


def stack(x: float, middle: float, lines: list[str], bold: list[str]) -> SafeString:
    """Centred lines, with the bold ones last."""
    top = middle - LINE_HEIGHT * (len(lines) + len(bold) - 1) / 2 + 4
    every = enumerate([*lines, *bold])
    return joined(text(x, top + LINE_HEIGHT * at, words, is_bold=at >= len(lines)) for at, words in every)


def wrapped(words: str, width: int, most_lines: int) -> list[str]:
    printable = "".join(char if char.isprintable() else " " for char in words[: 2 * width * most_lines])
    lines = textwrap.wrap(printable, width)
    return lines if len(lines) <= most_lines else [*lines[: most_lines - 1], lines[most_lines - 1][: width - 1] + "…"]
