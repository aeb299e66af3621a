"""The frame, legend and labels that a map and a plot share."""

import math
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from qra.result_cells import figure
from silapp.drawing.axes import Axis
from silapp.drawing.svg import QUIET, Point, Svg, box, element, path, text

CRITERION = "#b3202c"
LINE_HEIGHT = 19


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

    def clipped(self, children: list[Any]) -> list[Svg]:
        # Named for its content, since a protocol has several pictures in one document.
        name = f"clip-{zlib.crc32(''.join(children).encode())}"
        return [
            element("defs", element("clipPath", self._box(), id=name)),
            element("g", *children, clip_path=f"url(#{name})"),
        ]

    def axes(self) -> Iterator[Svg]:
        rule: dict[str, Any] = {"stroke": QUIET, "stroke_opacity": 0.2}
        for value, label in _ticks(self.x):
            x = self.at(value, self.y.low)[0]
            yield from (path([[(x, self.top), (x, self.bottom)]], **rule), text(x, self.bottom + 15, label))
        for value, label in _ticks(self.y):
            y = self.at(self.x.low, value)[1]
            yield from (path([[(self.left, y), (self.right, y)]], **rule), text(self.left - 5, y + 4, label, "end"))
        yield self._box(fill="none", stroke=QUIET)
        yield text(self.left + self.width / 2, self.bottom + 32, self.x.label)
        yield text(0, 0, self.y.label, transform=f"translate(12 {self.top + self.height / 2}) rotate(-90)")

    def _box(self, **attributes: Any) -> Svg:
        return box(self.left, self.top, self.width, self.height, **attributes)


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    if not axis.is_logarithmic:
        return [(tick, f"{tick:.0f}") for tick in axis.ticks(8)]
    return [(tick, f"1e{round(math.log10(tick))}" if axis.low < 1 else figure(tick)) for tick in axis.ticks()]


def boxed(x: float, y: float, words: str, colour: str) -> list[Svg]:
    """A label centred on a point, which can be read on any ground."""
    width = 6.6 * len(words) + 6
    ground = box(x - width / 2, y - 8, width, 16, fill="#fff", fill_opacity=0.9, stroke=colour)
    return [ground, text(x, y + 4, words)]


def legend(x: float, y: float, entries: Iterable[tuple[str, dict[str, Any]]], columns: int = 2) -> Iterator[Svg]:
    """Each entry is a label and the attributes of its line."""
    for index, (label, look) in enumerate(entries):
        left, middle = x + 270 * (index % columns), y + LINE_HEIGHT * (index // columns)
        yield from (path([[(left, middle), (left + 34, middle)]], **look), text(left + 40, middle + 4, label, "start"))
