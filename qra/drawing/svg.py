"""Elements, and the axes that a map and a plot share."""

import math
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.html import conditional_escape, escape
from django.utils.safestring import SafeString, mark_safe

from qra.calc.geometry import Point
from qra.result_cells import figure

INK, QUIET, RULE = "#1b2027", "#565e69", "#d3d7dd"
CRITERION = "#b3202c"
FONT_SIZE = 12
LINE_HEIGHT = 19


def tag(name: str, /, *children: str, **attributes: Any) -> SafeString:
    """Escapes all that is not an element already. An underscore in an attribute's name becomes a hyphen."""
    written = "".join(
        f' {key.replace("_", "-")}="{escape(round(value, 2) if isinstance(value, float) else value)}"'
        for key, value in attributes.items()
    )
    return mark_safe(f"<{name}{written}>{''.join(map(conditional_escape, children))}</{name}>")


def picture(width: float, height: float, label: str, children: Iterable[str], **attributes: Any) -> SafeString:
    look = {"font_family": "Liberation Sans, Arial, sans-serif", "font_size": FONT_SIZE, "fill": INK}
    size = {"viewBox": f"0 0 {width} {height}", "width": width, "height": height}
    return tag("svg", tag("g", *children, **look), role="img", aria_label=label, **size, **attributes)


def text(x: float, y: float, content: str, anchor: str = "start", **attributes: Any) -> SafeString:
    return tag("text", content, x=x, y=y, text_anchor=anchor, **attributes)


def boxed(x: float, y: float, content: str, colour: str = INK) -> list[SafeString]:
    """A label centred on a point, which can be read on any ground."""
    width = 6.6 * len(content) + 6
    box = tag("rect", x=x - width / 2, y=y - 8, width=width, height=16, fill="#fff", fill_opacity=0.9, stroke=colour)
    return [box, text(x, y + 4, content, "middle")]


def path(lines: Iterable[Iterable[Point]], *, closed: bool = False, **attributes: Any) -> SafeString:
    steps = ("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) + "Z" * closed for line in lines)
    return tag("path", d="".join(steps), **{"fill": "none"} | attributes)


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    label: str
    is_logarithmic: bool = False

    def share(self, value: float) -> float:
        if self.is_logarithmic:
            return math.log(max(value, self.low / 10) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        if self.is_logarithmic:
            powers = range(round(math.log10(self.low)), round(math.log10(self.high)) + 1)
            return [(10.0**power, f"1e{power}" if self.low < 1 else figure(10.0**power)) for power in powers]
        step = round_step((self.high - self.low) / 8)
        values = (index * step for index in range(math.ceil(self.low / step), math.floor(self.high / step) + 1))
        return [(value, f"{value:.0f}") for value in values]


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on that is at least this."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)


@dataclass(frozen=True)
class Frame:
    x: Axis
    y: Axis
    width: float
    height: float
    left: float = 70
    top: float = 10

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def at(self, x: float, y: float) -> Point:
        return self.left + self.width * self.x.share(x), self.bottom - self.height * self.y.share(y)

    def clipped(self, children: list[Any]) -> list[SafeString]:
        # Named for its content, since a protocol has several pictures in one document.
        name = f"clip-{zlib.crc32(''.join(children).encode())}"
        return [tag("defs", tag("clipPath", self._box(), id=name)), tag("g", *children, clip_path=f"url(#{name})")]

    def axes(self) -> Iterator[SafeString]:
        rule: dict[str, Any] = {"stroke": QUIET, "stroke_opacity": 0.2}
        for value, label in self.x.ticks():
            x = self.at(value, self.y.low)[0]
            yield from (path([[(x, self.top), (x, self.bottom)]], **rule), text(x, self.bottom + 15, label, "middle"))
        for value, label in self.y.ticks():
            y = self.at(self.x.low, value)[1]
            yield from (path([[(self.left, y), (self.right, y)]], **rule), text(self.left - 5, y + 4, label, "end"))
        yield self._box(fill="none", stroke=QUIET)
        yield text(self.left + self.width / 2, self.bottom + 32, self.x.label, "middle")
        yield text(0, 0, self.y.label, "middle", transform=f"translate(12 {self.top + self.height / 2}) rotate(-90)")

    def _box(self, **attributes: Any) -> SafeString:
        return tag("rect", x=self.left, y=self.top, width=self.width, height=self.height, **attributes)


def legend(x: float, y: float, entries: Iterable[tuple[str, dict[str, Any]]], columns: int = 2) -> Iterator[SafeString]:
    """Each entry is a label and the attributes of its line."""
    for index, (label, look) in enumerate(entries):
        left, middle = x + 270 * (index % columns), y + LINE_HEIGHT * (index // columns)
        yield from (path([[(left, middle), (left + 34, middle)]], **look), text(left + 40, middle + 4, label))
