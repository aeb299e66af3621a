"""The site from above: its plan, people, boundary and risk contours."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from qra.calc.geometry import Point
from qra.calc.inputs import Analysis
from qra.drawing.frame import CRITERION, LINE_HEIGHT, Frame, boxed, legend
from qra.result_cells import figure
from silapp.drawing.axes import Axis
from silapp.drawing.svg import INK, Svg, box, element, path, picture, text
from silapp.sheets.data import Record

SIDE = 540
LEAST_SPAN_M = 200

# People a hectare up to which each grey is used.
_DENSITIES = ((3, 0.14), (10, 0.26), (30, 0.4), (100, 0.55), (math.inf, 0.72))
_BOUNDARY = {"stroke": INK, "stroke_width": 1.6, "stroke_dasharray": "7 3"}


def draw(analysis: Analysis, site: Record, plan_url: str, risk: Any, *, with_people: bool, **attributes: Any) -> Svg:
    contours = [contour for contour in risk["contours"] if contour["polygons"]] if risk else []
    frame = _frame(analysis, site, contours, with_people)
    criterion = analysis.criteria.individual_risk_per_year
    squares = _squares(frame, analysis) if with_people else {}
    ground = [
        *([_plan(frame, site, plan_url)] if plan_url else []),
        *(path(found, closed=True, fill=INK, fill_opacity=_DENSITIES[shade][1]) for shade, found in squares.items()),
        *(_contour(frame, contour, criterion) for contour in reversed(contours)),
        path([[frame.at(c.x_m, c.y_m) for c in analysis.boundary]] * bool(analysis.boundary), closed=True, **_BOUNDARY),
        *_labels(frame, contours, criterion),
        *_marks(frame, analysis, risk),
    ]
    entries = [
        *([(_("Site boundary"), _BOUNDARY)] if analysis.boundary else []),
        *([(_("Contour of the criterion"), _look(criterion, criterion))] if contours else []),
        *(
            (_density_label(s), {"stroke": INK, "stroke_width": 12, "stroke_opacity": _DENSITIES[s][1]})
            for s in sorted(squares)
        ),
    ]
    signs = [_("▲ release point"), _("■ place nearby"), *([_("× highest risk off site")] if risk else [])]
    parts = [
        *frame.clipped(ground),
        *frame.axes(),
        text(frame.left, frame.bottom + 54, "\u2003".join(signs), "start"),
        *legend(frame.left, frame.bottom + 70, entries),
    ]
    scale = {"data_west": frame.x.low, "data_north": frame.y.high, "data_span": frame.x.high - frame.x.low}
    height = frame.bottom + 66 + LINE_HEIGHT * math.ceil(len(entries) / 2)
    label = _("Map of the individual risk per year") if risk else _("Map of the site")
    return picture(frame.right + 24, height, label, parts, **scale, **attributes)


def has_plan(site: Record) -> bool:
    return all(site[f"plan_{key}"] is not None for key in ("id", "west_m", "north_m", "width_m", "aspect"))


def _frame(analysis: Analysis, site: Record, contours: list[Any], with_people: bool) -> Frame:
    shown = [*analysis.points, *analysis.boundary, *analysis.places]
    places: list[Point] = [(one.x_m, one.y_m) for one in shown]
    places += [corner for contour in contours for rings in contour["polygons"] for corner in rings[0]]
    if with_people and not contours:
        places += [
            (c.x_m + side * c.size_m, c.y_m + side * c.size_m) for c in analysis.population for side in (-0.5, 0.5)
        ]
    if has_plan(site) and not contours:
        west, north, width = site["plan_west_m"], site["plan_north_m"], site["plan_width_m"]
        places += [(west, north), (west + width, north - width * site["plan_aspect"])]
    xs, ys = zip(*(places or [(0.0, 0.0)]), strict=True)
    half = 0.58 * max(max(xs) - min(xs), max(ys) - min(ys), LEAST_SPAN_M)
    x, y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
    across, up = Axis(x - half, x + half, label=_("x, east (m)")), Axis(y - half, y + half, label=_("y, north (m)"))
    return Frame(across, up, SIDE, SIDE)


def _plan(frame: Frame, site: Record, url: str) -> Svg:
    x, y = frame.at(site["plan_west_m"], site["plan_north_m"])
    width = SIDE * site["plan_width_m"] / (frame.x.high - frame.x.low)
    return element("image", href=url, x=x, y=y, width=width, height=width * site["plan_aspect"], opacity=0.75)


def _squares(frame: Frame, analysis: Analysis) -> dict[int, list[list[Point]]]:
    """By shade, which follows the fuller of day and night."""
    shades = defaultdict(list)
    for cell in (cell for cell in analysis.population if cell.day or cell.night):
        per_hectare = max(cell.day, cell.night) * 1e4 / max(cell.size_m, 1) ** 2
        (x, y), half = frame.at(cell.x_m, cell.y_m), max(SIDE * cell.size_m / (frame.x.high - frame.x.low) / 2, 2)
        shade = next(index for index, (most, _grey) in enumerate(_DENSITIES) if per_hectare <= most)
        shades[shade].append([(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)])
    return shades


def _density_label(shade: int) -> str:
    if shade == len(_DENSITIES) - 1:
        return _("Over %(count)d people a hectare") % {"count": _DENSITIES[-2][0]}
    return _("Up to %(count)d people a hectare") % {"count": _DENSITIES[shade][0]}


def _look(level: float, criterion: float) -> dict[str, Any]:
    if level == criterion:
        return {"stroke": CRITERION, "stroke_width": 3}
    return {"stroke": CRITERION if level > criterion else "#c98a12", "stroke_width": 1.3}


def _contour(frame: Frame, contour: Any, criterion: float) -> Svg:
    rings = [[frame.at(*corner) for corner in ring] for rings in contour["polygons"] for ring in rings]
    look = _look(contour["level_per_year"], criterion)
    return path(rings, closed=True, fill=look["stroke"], fill_opacity=0.09, fill_rule="evenodd", **look)


def _labels(frame: Frame, contours: list[Any], criterion: float) -> Iterator[Svg]:
    """Each on its own bearing, so that those of close contours keep apart."""
    for index, contour in enumerate(contours):
        level, turn = contour["level_per_year"], math.radians(200 + 35 * index)
        for rings in sorted(contour["polygons"], key=lambda rings: -len(rings[0]))[:3]:
            corner = max(rings[0], key=lambda xy: xy[0] * math.sin(turn) + xy[1] * math.cos(turn))
            yield from boxed(*frame.at(*corner), figure(level), _look(level, criterion)["stroke"])


def _marks(frame: Frame, analysis: Analysis, risk: Any) -> Iterator[Svg]:
    for point in analysis.points:
        x, y = frame.at(point.x_m, point.y_m)
        yield path([[(x, y - 7), (x + 6, y + 4), (x - 6, y + 4)]], closed=True, fill=INK, stroke="#fff")
        if not risk:
            yield text(x, y + 18, Truncator(point.name).chars(28))
    for place in analysis.places:
        x, y = frame.at(place.x_m, place.y_m)
        yield box(x - 4, y - 4, 8, 8, fill=INK, stroke="#fff")
        side, anchor = (-7, "end") if x > frame.right - 110 else (7, "start")
        yield text(x + side, y - 6, Truncator(place.name).chars(28), anchor)
    if risk and risk["off_site"]:
        x, y = frame.at(*risk["off_site"]["at"])
        yield path([[(x - 6, y - 6), (x + 6, y + 6)], [(x - 6, y + 6), (x + 6, y - 6)]], stroke=INK, stroke_width=2.5)
