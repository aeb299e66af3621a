"""PFD over time against the SIL bands, and Lundteigen's three hazard rates against the demand rate."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from silapp.calc.numbers import HOURS_PER_YEAR
from silapp.drawing.axes import Axis, decade_above, decade_below
from silapp.drawing.svg import QUIET, RULE, WASH, Point, Svg, box, element, line, picture, text
from silapp.web.wording import say
from verification.calc.bands import PFD_LIMITS
from verification.calc.hazard_rate import HazardRate

_WIDTH, _HEIGHT = 640, 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 66.0, 588.0, 36.0, 296.0
_SOLID: dict[str, Any] = {"stroke_width": 1.8}
_DASHED: dict[str, Any] = {"stroke_width": 1.4, "stroke_dasharray": "7 4"}
_DOTTED: dict[str, Any] = {"stroke_width": 1.6, "stroke_dasharray": "1.5 3"}


def pfd_chart(curve: Sequence[Point], average: float, target: float | None) -> Svg:
    """`curve` is (hours, PFD)."""
    x = Axis(0.0, curve[-1][0] / HOURS_PER_YEAR, _LEFT, _RIGHT)
    peak = max(pfd for _hours, pfd in curve)
    y = _decades([min(average / 10, 1e-3), max(peak, average, 0.1), target or average])
    series = [
        (_("PFD by the exact model"), _thinned([(x(t / HOURS_PER_YEAR), y(pfd)) for t, pfd in curve]), _SOLID),
        (f"PFDavg {say(average)}", [(_LEFT, y(average)), (_RIGHT, y(average))], _DASHED),
    ]
    if target:
        series.append((f"{_('Target')} {say(target)}", [(_LEFT, y(target)), (_RIGHT, y(target))], _DOTTED))
    elements = [*_sil_bands(y), *_frame(x, y, _("Years in service"), "PFD"), *_curves(series)]
    return picture(_WIDTH, _HEIGHT, _("PFD over time, against the SIL bands"), elements)


def hazard_chart(curves: Sequence[HazardRate], own: HazardRate | None) -> Svg:
    demands = [rate.inputs.demands_per_hour * HOURS_PER_YEAR for rate in curves]
    rates = [
        (_("Markov model"), [rate.markov_per_hour for rate in curves], _SOLID),
        (_("Demand rate × PFD"), [rate.by_pfd_per_hour for rate in curves], _DASHED),
        ("PFH", [rate.by_pfh_per_hour for rate in curves], _DOTTED),
    ]
    x = Axis(demands[0], demands[-1], _LEFT, _RIGHT, is_logarithmic=True)
    y = _decades([value for _label, values, _style in rates for value in values])
    series = [(label, list(zip(map(x, demands), map(y, values), strict=True)), style) for label, values, style in rates]
    elements = [
        box(x(1), _TOP, _RIGHT - x(1), _BOTTOM - _TOP, fill=WASH),
        *_frame(x, y, _("Demands per year"), _("Hazard rate, per hour")),
        text(x(1) - 6, _BOTTOM - 8, _("low demand"), "end", fill=QUIET),
        text(x(1) + 6, _BOTTOM - 8, _("high demand"), "start", fill=QUIET),
        *_curves(series),
    ]
    if own:
        here, level = x(own.inputs.demands_per_hour * HOURS_PER_YEAR), y(own.markov_per_hour)
        elements.append(element("circle", cx=here, cy=level, r=5.5, stroke="#fff", stroke_width=1.5))
        elements.append(text(here + 6, min(level + 18, _BOTTOM - 22), _("This SIF"), "start", is_bold=True))
    return picture(_WIDTH, _HEIGHT, _("Hazard rate against demand rate, in three ways"), elements)


def share_bar(fraction: float) -> Svg:
    bars = [box(0, 0, 100, 9, fill=RULE), box(0, 0, 100.0 * fraction, 9, fill=QUIET)]
    return picture(100, 9, f"{100 * fraction:.0f} %", bars)


def _decades(values: Sequence[float]) -> Axis:
    """The upright axis, of whole decades."""
    low, high = decade_below(max(min(values), 1e-20)), decade_above(max(*values, 1e-20))
    return Axis(low, max(high, 10 * low), _BOTTOM, _TOP, is_logarithmic=True)


def _thinned(points: list[Point]) -> list[Point]:
    """At most four points for each pixel, its peak and its trough among them."""
    kept = []
    for _pixel, found in groupby(enumerate(points), lambda entry: int(entry[1][0])):
        column = list(found)
        by_height = sorted(column, key=lambda entry: entry[1][1])
        kept += [point for _index, point in sorted({column[0], by_height[0], by_height[-1], column[-1]})]
    return kept


def _sil_bands(y: Axis) -> Iterator[Svg]:
    """Grey, since the colours of the SILs stand for risk, and here a higher SIL is better."""
    for sil, limit in {0: 1.0, **PFD_LIMITS}.items():
        top, bottom = y(limit), y(limit / 10 if sil < len(PFD_LIMITS) else 0)
        if bottom > top:
            yield box(_LEFT, top, _RIGHT - _LEFT, bottom - top, fill=("#fff", WASH)[sil % 2])
            yield text(_RIGHT + 5, (top + bottom) / 2 + 4, f"SIL {sil}" if sil else _("No SIL"), "start", font_size=11)


def _frame(x: Axis, y: Axis, x_label: str, y_label: str) -> Iterator[Svg]:
    for tick in x.ticks():
        yield line((x(tick), _TOP), (x(tick), _BOTTOM), stroke=RULE, stroke_width=0.6)
        yield text(x(tick), _BOTTOM + 15, say(tick), font_size=11)
    for tick in y.ticks():
        yield line((_LEFT, y(tick)), (_RIGHT, y(tick)), stroke=RULE, stroke_width=0.6)
        yield text(_LEFT - 6, y(tick) + 4, say(tick), "end", font_size=11)
    yield line((_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM), stroke=QUIET)
    yield text((_LEFT + _RIGHT) / 2, _BOTTOM + 35, x_label)
    yield text(0, 0, y_label, transform=f"translate(14 {(_TOP + _BOTTOM) / 2}) rotate(-90)")


def _curves(series: Sequence[tuple[str, list[Point], dict[str, Any]]]) -> Iterator[Svg]:
    left = _LEFT
    for label, points, style in series:
        yield line(*points, stroke_linejoin="round", **style)
        yield line((left, 14), (left + 26, 14), **style)
        yield text(left + 31, 18, label, "start")
        left += 50 + 6.2 * len(label)
