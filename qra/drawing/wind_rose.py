"""How often the wind comes from each direction, by stability class."""

import math
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from qra.calc.geometry import Point
from qra.calc.weather import PERIODS, Climate
from qra.result_cells import figure
from qra.vocabulary import PERIODS as PERIOD_LABELS
from silapp.drawing.axes import round_step
from silapp.drawing.svg import INK, QUIET, RULE, Svg, box, element, path, picture, text

RADIUS = 125
_GREYS = dict(zip("ABCDEF", ("#ffffff", "#e6e8eb", "#c6cbd2", "#9aa2ad", "#5f6874", "#232a33"), strict=True))


def draw(climate: Climate) -> Svg:
    sectors, letters = range(len(climate.wind_from_deg)), sorted({rose.weather.stability for rose in climate.roses})
    most = max(sum(getattr(rose, period)[i] for rose in climate.roses) for period in PERIODS for i in sectors)
    parts: list[str] = []
    for index, (period, label) in enumerate(PERIOD_LABELS):
        rose = [*_rings(most), *_wedges(climate, period, letters, most), *_scale(most)]
        title = text(-RADIUS - 20, -RADIUS - 8, str(label), "start", is_bold=True)
        parts.append(element("g", title, *rose, transform=f"translate({155 + 315 * index} 155)"))
    parts.append(text(10, 326, _("Where the wind comes from, by stability class:"), "start"))
    for index, letter in enumerate(letters):
        x = 330 + 45 * index
        parts += [
            box(x, 314, 16, 16, fill=_GREYS[letter], stroke=INK),
            text(x + 21, 326, letter, "start"),
        ]
    return picture(630, 338, _("Wind roses for day and night"), parts)


def _at(radius: float, bearing_deg: float) -> Point:
    return radius * math.sin(math.radians(bearing_deg)), -radius * math.cos(math.radians(bearing_deg))


def _steps(most: float) -> list[float]:
    step = round_step(most / 4)
    return [step * index for index in range(1, int(most / step) + 1)]


def _rings(most: float) -> Iterator[Svg]:
    for share in _steps(most):
        yield element("circle", r=RADIUS * share / most, fill="none", stroke=RULE)
    for index, letter in enumerate(_("N E S W").split()):
        x, y = _at(RADIUS + 12, 90 * index)
        yield from (path([[(0, 0), _at(RADIUS, 90 * index)]], stroke=RULE), text(x, y + 4, letter))


def _scale(most: float) -> Iterator[Svg]:
    for share in _steps(most):
        yield text(*_at(RADIUS * share / most, 75), f"{figure(100 * share)} %", fill=QUIET, font_size=10)


def _wedges(climate: Climate, period: str, letters: Sequence[str], most: float) -> Iterator[Svg]:
    """The longest first, so that each covers the inner part of the one before."""
    half_deg = 0.42 * 360 / len(climate.wind_from_deg)
    for letter in reversed(letters):
        wedges = []
        for index, bearing in enumerate(climate.wind_from_deg):
            share = sum(getattr(rose, period)[index] for rose in climate.roses if rose.weather.stability <= letter)
            wedges.append([(0.0, 0.0), *(_at(RADIUS * share / most, bearing + half_deg * k / 8) for k in range(-8, 9))])
        yield path(wedges, closed=True, fill=_GREYS[letter], stroke=INK, stroke_width=0.5)
