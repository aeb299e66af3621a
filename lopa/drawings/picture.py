"""The scenario from left to right: causes, layers, the demand on the SIF, layers, the consequence."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from lopa.detailed.layers import LayerLine
from lopa.detailed.reading import Reading
from silapp.drawing import svg
from silapp.drawing.svg import Svg
from silapp.drawing.wrapping import wrap
from silapp.web.wording import say

_CAUSE, _LAYER, _BOX, _GAP = 230, 112, 160, 20
_HEAD, _LANE, _LEAST_HEIGHT = 68, 58, 116
_LINE_HEIGHT = 15
_CARD = {"fill": svg.WASH, "stroke": svg.QUIET}


def picture(reading: Reading) -> Svg:
    before, after = ([x for x in reading.layers.values() if x.is_before == side] for side in (True, False))
    count = len(reading.causes)
    height, top = max(_LEAST_HEIGHT, _LANE * count), _HEAD if reading.layers else 2
    lanes = {cause: top + height * (index + 0.5) / count for index, cause in enumerate(reading.causes)}
    sif_at = _CAUSE + _GAP + _LAYER * len(before)
    end_at = sif_at + _BOX + _GAP + _LAYER * len(after)
    decision, subject = reading.decision, reading.subject
    sif = wrap(subject.sif["name"] if subject.sif else "", 22, 3)
    consequence = wrap(subject.consequence, 23, 4)
    parts = [
        *(part for cause, y in lanes.items() for part in _lane(reading, cause, y, end_at)),
        *(part for at, x in enumerate(before) for part in _layer(x, _CAUSE + _GAP / 2 + _LAYER * (at + 0.5), lanes)),
        *_tall_box(
            sif_at,
            top,
            height,
            [_("Demand on the SIF"), *sif],
            [_rate("A", decision.demand_per_year), say(decision.need.label)],
        ),
        *(
            part
            for at, x in enumerate(after)
            for part in _layer(x, end_at - _GAP / 2 - _LAYER * (len(after) - at - 0.5), lanes)
        ),
        *_tall_box(
            end_at,
            top,
            height,
            consequence,
            [
                f"K{subject.consequence_class or '?'}",
                _rate("F", decision.accident_per_year),
                _rate("H", decision.with_sif_per_year),
            ],
        ),
    ]
    return svg.picture(end_at + _BOX + 2, top + height + 2, _("The scenario from causes to consequence"), parts)


def _rate(letter: str, per_year: float | None) -> str:
    return f"{letter} = {say(per_year) or '?'} {_('per year')}"


def _lane(reading: Reading, cause_id: str, y: float, end: float) -> Iterator[Svg]:
    cause = reading.causes[cause_id]
    yield svg.line((_CAUSE, y), (end, y), stroke=svg.QUIET, stroke_width=1.5)
    yield svg.element("path", d=f"M{end} {y:.1f}l-9 -4v8z", fill=svg.QUIET)
    yield svg.box(1, y - 26, _CAUSE, 52, **_CARD)
    yield _stack(_CAUSE / 2, y, wrap(f"{cause.number}. {cause.name}", 35, 2), [_rate("B", cause.per_year)])


def _layer(layer: LayerLine, x: float, lanes: dict[str, float]) -> Iterator[Svg]:
    name = wrap(layer.name or layer.role_label, 17, 3)
    yield _stack(x, _HEAD - 6 - _LINE_HEIGHT * (len(name) + 1) / 2, name, [say(layer.probability) or "?"])
    yield svg.line((x, _HEAD - 2), (x, max(lanes.values(), default=_HEAD)), stroke="#b9bfc8", stroke_dasharray="2 3")
    for y in (y for cause, y in lanes.items() if cause in layer.counted):
        if layer.barrier:
            yield svg.box(x - 6, y - 20, 12, 40, stroke=svg.INK)
        else:
            yield svg.element("circle", cx=x, cy=y, r=9, fill="#fff", stroke=svg.INK, stroke_width=2)


def _tall_box(x: float, top: float, height: float, lines: list[str], bold: list[str]) -> Iterator[Svg]:
    yield svg.box(x, top, _BOX, height, **_CARD)
    yield _stack(x + _BOX / 2, top + height / 2, lines, bold)


def _stack(x: float, middle: float, lines: list[str], bold: list[str]) -> Svg:
    """Centred lines, with the bold ones last."""
    top = middle - _LINE_HEIGHT * (len(lines) + len(bold) - 1) / 2 + 4
    every = enumerate([*lines, *bold])
    return svg.joined(svg.text(x, top + _LINE_HEIGHT * at, words, is_bold=at >= len(lines)) for at, words in every)
