"""PFD over time against the SIL bands, and Lundteigen's three hazard rates against the demand rate."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import Element

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from silapp.web.wording import say
from verification.calc.bands import PFD_LIMITS
from verification.calc.hazard_rate import HazardRate
from verification.calc.units import HOURS_PER_YEAR
from verification.drawing.svg import INK, QUIET, RULE, WASH, line, picture, shape, text

_WIDTH, _HEIGHT = 640, 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 66.0, 588.0, 36.0, 296.0
_MOST_TICKS = 10
_SOLID: dict[str, Any] = {"stroke_width": 1.8}
_DASHED: dict[str, Any] = {"stroke_width": 1.4, "stroke_dasharray": "7 4"}
_DOTTED: dict[str, Any] = {"stroke_width": 1.6, "stroke_dasharray": "1.5 3"}

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """From values to pixels. A value off the axis lands on its end."""

    lowest: float
    highest: float
    start: float
    end: float
    is_logarithmic: bool = True

    @classmethod
    def of_decades(cls, values: Sequence[float], start: float, end: float) -> "Axis":
        powers = [math.log10(max(value, 1e-20)) for value in values]
        lowest = math.floor(min(powers) + 1e-9)
        return cls(10.0**lowest, 10.0 ** max(lowest + 1, math.ceil(max(powers) - 1e-9)), start, end)

    def __call__(self, value: float) -> float:
        scale = math.log10 if self.is_logarithmic else float
        lowest, here, highest = map(scale, (self.lowest, min(max(value, self.lowest), self.highest), self.highest))
        return self.start + (self.end - self.start) * (here - lowest) / (highest - lowest)

    @property
    def ticks(self) -> list[float]:
        if self.is_logarithmic:
            lowest, highest = round(math.log10(self.lowest)), round(math.log10(self.highest))
            return [10.0**power for power in range(lowest, highest + 1, math.ceil((highest - lowest) / _MOST_TICKS))]
        unit = 10.0 ** math.floor(math.log10(self.highest / _MOST_TICKS))
        step = next(size * unit for size in (1, 2, 5, 10, 20) if self.highest / (size * unit) <= _MOST_TICKS)
        return [index * step for index in range(int(self.highest / step + 1e-9) + 1)]


def pfd_chart(curve: Sequence[Point], average: float, target: float | None) -> SafeString:
    """`curve` is (hours, PFD)."""
    x = Axis(0.0, curve[-1][0] / HOURS_PER_YEAR, _LEFT, _RIGHT, is_logarithmic=False)
    peak = max(pfd for _hours, pfd in curve)
    y = Axis.of_decades([min(average / 10, 1e-3), max(peak, average, 0.1), target or average], _BOTTOM, _TOP)
    series = [
        (_("PFD by the exact model"), _thinned([(x(t / HOURS_PER_YEAR), y(pfd)) for t, pfd in curve]), _SOLID),
        (f"PFDavg {say(average)}", [(_LEFT, y(average)), (_RIGHT, y(average))], _DASHED),
    ]
    if target:
        series.append((f"{_('Target')} {say(target)}", [(_LEFT, y(target)), (_RIGHT, y(target))], _DOTTED))
    elements = [*_sil_bands(y), *_frame(x, y, _("Years in service"), "PFD"), *_curves(series)]
    return picture(_WIDTH, _HEIGHT, _("PFD over time, against the SIL bands"), elements)


def hazard_chart(curves: Sequence[HazardRate], own: HazardRate | None) -> SafeString:
    demands = [rate.inputs.demands_per_hour * HOURS_PER_YEAR for rate in curves]
    rates = [
        (_("Markov model"), [rate.markov_per_hour for rate in curves], _SOLID),
        (_("Demand rate × PFD"), [rate.by_pfd_per_hour for rate in curves], _DASHED),
        ("PFH", [rate.by_pfh_per_hour for rate in curves], _DOTTED),
    ]
    x = Axis(demands[0], demands[-1], _LEFT, _RIGHT)
    y = Axis.of_decades([value for _label, values, _style in rates for value in values], _BOTTOM, _TOP)
    series = [(label, list(zip(map(x, demands), map(y, values), strict=True)), style) for label, values, style in rates]
    elements = [
        shape("rect", x=x(1), y=_TOP, width=_RIGHT - x(1), height=_BOTTOM - _TOP, fill=WASH),
        *_frame(x, y, _("Demands per year"), _("Hazard rate, per hour")),
        text(x(1) - 6, _BOTTOM - 8, _("low demand"), "end", fill=QUIET),
        text(x(1) + 6, _BOTTOM - 8, _("high demand"), "start", fill=QUIET),
        *_curves(series),
    ]
    if own:
        here, level = x(own.inputs.demands_per_hour * HOURS_PER_YEAR), y(own.markov_per_hour)
        elements.append(shape("circle", cx=here, cy=level, r=5.5, fill=INK, stroke="#fff", stroke_width=1.5))
        elements.append(text(here + 6, min(level + 18, _BOTTOM - 22), _("This SIF"), "start", font_weight="bold"))
    return picture(_WIDTH, _HEIGHT, _("Hazard rate against demand rate, in three ways"), elements)


def share_bar(fraction: float) -> SafeString:
    bars = [shape("rect", width=100, height=9, fill=RULE), shape("rect", width=100.0 * fraction, height=9, fill=QUIET)]
    return picture(100, 9, f"{100 * fraction:.0f} %", bars)


def _thinned(points: list[Point]) -> list[Point]:
    """At most four points for each pixel, its peak and its trough among them."""
    kept = []
    for _pixel, found in groupby(enumerate(points), lambda entry: int(entry[1][0])):
        column = list(found)
        by_height = sorted(column, key=lambda entry: entry[1][1])
        kept += [point for _index, point in sorted({column[0], by_height[0], by_height[-1], column[-1]})]
    return kept


def _sil_bands(y: Axis) -> Iterator[Element]:
    """Grey, since the colours of the SILs stand for risk, and here a higher SIL is better."""
    for sil, limit in {0: 1.0, **PFD_LIMITS}.items():
        top, bottom = y(limit), y(limit / 10 if sil < len(PFD_LIMITS) else 0)
        if bottom > top:
            yield shape("rect", x=_LEFT, y=top, width=_RIGHT - _LEFT, height=bottom - top, fill=("#fff", WASH)[sil % 2])
            yield text(_RIGHT + 5, (top + bottom) / 2 + 4, f"SIL {sil}" if sil else _("No SIL"), "start", font_size=11)


def _frame(x: Axis, y: Axis, x_label: str, y_label: str) -> Iterator[Element]:
    for tick in (tick for tick in x.ticks if x.lowest <= tick * (1 + 1e-9) and tick <= x.highest * (1 + 1e-9)):
        yield line((x(tick), _TOP), (x(tick), _BOTTOM), stroke=RULE, stroke_width=0.6)
        yield text(x(tick), _BOTTOM + 15, say(tick), font_size=11)
    for tick in y.ticks:
        yield line((_LEFT, y(tick)), (_RIGHT, y(tick)), stroke=RULE, stroke_width=0.6)
        yield text(_LEFT - 6, y(tick) + 4, say(tick), "end", font_size=11)
    yield line((_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM), stroke=QUIET)
    yield text((_LEFT + _RIGHT) / 2, _BOTTOM + 35, x_label)
    yield text(0, 0, y_label, transform=f"translate(14 {(_TOP + _BOTTOM) / 2}) rotate(-90)")


def _curves(series: Sequence[tuple[str, list[Point], dict[str, Any]]]) -> Iterator[Element]:
    left = _LEFT
    for label, points, style in series:
        yield line(*points, stroke_linejoin="round", **style)
        yield line((left, 14), (left + 26, 14), **style)
        yield text(left + 31, 18, label, "start")
        left += 50 + 6.2 * len(label)
