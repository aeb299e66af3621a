"""The F/N curve and the risk by distance, of the full analysis and of the methods that stand in for it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from qra.calc.geometry import Point
from qra.calc.settings import Criteria
from qra.drawing.frame import CRITERION, LINE_HEIGHT, Frame, legend
from silapp.drawing.axes import Axis, decade_above, decade_below
from silapp.drawing.svg import INK, QUIET, Svg, path, picture, text

WIDTH, HEIGHT = 540, 340
LOOKS: dict[str, dict[str, Any]] = {
    "full": {"stroke": INK, "stroke_width": 3},
    "statistical": {"stroke": INK, "stroke_width": 1.5, "stroke_dasharray": "9 4"},
    "by_distance": {"stroke": "#8f97a3", "stroke_width": 2},
    "experts": {"stroke": INK, "stroke_width": 2, "stroke_dasharray": "2 3"},
}
_CASE: dict[str, Any] = {"stroke": QUIET, "stroke_width": 1, "stroke_dasharray": "10 3 2 3"}
_LIMIT: dict[str, Any] = {"stroke": CRITERION, "stroke_width": 2}


class Series(NamedTuple):
    key: str
    label: str
    risk: dict[str, Any]


def fn_curves(series: Sequence[Series], criteria: Criteria) -> Svg:
    curves = [(one, one.risk["societal"]["curve"]) for one in series if one.risk["societal"]]
    points = [point for _one, curve in curves for point in curve]
    start = (criteria.societal_deaths, criteria.societal_frequency_per_year)
    most = decade_above(max(10 * start[0], *(deaths for deaths, _f in (start, *points))))
    end = (most, start[1] * (start[0] / most) ** criteria.societal_slope)
    frequencies = [start[1] * 10, end[1], *(frequency for _n, frequency in points)]
    y = _frequency_axis(_("Frequency F of N deaths or more (per year)"), max(frequencies), min(frequencies))
    frame = Frame(Axis(1, most, label=_("Deaths N"), is_logarithmic=True), y, WIDTH, HEIGHT)
    lines = [(one, [*curve, (curve[-1][0], 0)]) for one, curve in curves if curve]
    return _plot(_("F/N curve"), frame, lines, [start, end])


def profiles(series: Sequence[Series], criteria: Criteria, cases: Sequence[tuple[str, float]] = ()) -> Svg:
    """A dimensioning case has no frequency, so it is a distance with a label."""
    limit, points = criteria.individual_risk_per_year, [point for one in series for point in one.risk["profile"]]
    y = _frequency_axis(
        _("Highest individual risk (per year)"), max(10 * limit, *(r for _d, r in points)), limit / 1000
    )
    farthest_m = max([50.0, *(d for d, risk in points if risk >= y.low), *(d for _label, d in cases)])
    frame = Frame(Axis(0, 1.08 * farthest_m, label=_("Distance from the nearest release point (m)")), y, WIDTH, HEIGHT)
    lines = [(one, one.risk["profile"]) for one in series]
    level = [(0.0, limit), (frame.x.high, limit)]
    return _plot(_("Individual risk by distance"), frame, lines, level, list(_cases(frame, cases)))


def _cases(frame: Frame, cases: Sequence[tuple[str, float]]) -> Iterator[Svg]:
    for index, (label, distance_m) in enumerate(sorted(cases, key=lambda case: case[1])):
        x, top = frame.at(distance_m, frame.y.high)[0], frame.top + 5 + 15 * index
        yield path([[(x, top + 12), (x, frame.bottom)]], **_CASE)
        yield text(min(x, frame.right - 130), top + 9, f"{label}, {distance_m:.0f} m", "start", font_size=11)


def _plot(
    label: str, frame: Frame, lines: list[tuple[Series, Any]], limit: list[Point], cases: Sequence[str] = ()
) -> Svg:
    drawn = [path([[frame.at(*point) for point in limit]], **_LIMIT), *cases]
    drawn += [path([[frame.at(*point) for point in line]], **LOOKS[one.key]) for one, line in lines]
    entries = [*((one.label, LOOKS[one.key]) for one, _line in lines), (_("Criterion"), _LIMIT)]
    entries += [(_("Dimensioning case"), _CASE)] if cases else []
    parts = [*frame.axes(), *frame.clipped(drawn), *legend(frame.left, frame.bottom + 52, entries)]
    return picture(frame.right + 24, frame.bottom + 48 + LINE_HEIGHT * math.ceil(len(entries) / 2), label, parts)


def _frequency_axis(label: str, highest: float, lowest: float) -> Axis:
    top = decade_above(highest)
    return Axis(decade_below(max(lowest, top * 1e-9)), top, label=label, is_logarithmic=True)
