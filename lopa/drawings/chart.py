"""The frequency falling layer by layer, on a log scale, against the tolerable line."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from lopa.calc.layers import remaining
from lopa.detailed.reading import Reading
from silapp.calc.messages import Message
from silapp.drawing import svg
from silapp.drawing.axes import Axis, decade_above, decade_below
from silapp.drawing.svg import Svg
from silapp.drawing.wrapping import wrap
from silapp.web.wording import say

_LABELS, _PLOT, _VALUES, _ROW, _TOP, _AXIS = 230, 380, 70, 24, 24, 40
_MOST_TICKS = 8
_PLAIN, _PASS, _FAIL = "#b9bfc8", "#e3f1e1", "#ef8f8f"


def chart(reading: Reading) -> Svg:
    """Empty until there is an accident frequency to draw."""
    decision, tolerable = reading.decision, reading.subject.tolerable_per_year
    if not decision.accident_per_year:
        return Svg()
    bars = _bars(reading)
    values = [value for value in (*(bar[1] for bar in bars), tolerable) if value]
    # Halved, so that the shortest bar has a length.
    scale = Axis(
        decade_below(min(values) / 2), decade_above(max(values)), _LABELS, _LABELS + _PLOT, is_logarithmic=True
    )
    bottom = _TOP + _ROW * len(bars)
    parts = [
        *_axis(scale, bottom),
        *(part for index, bar in enumerate(bars) for part in _bar(_TOP + _ROW * index, *bar, scale)),
    ]
    if tolerable:
        x = scale(tolerable)
        parts.append(svg.line((x, _TOP - 6), (x, bottom), stroke_width=2, stroke_dasharray="6 3"))
        parts.append(svg.text(x, _TOP - 10, say(Message("Tolerable: {per_year}", per_year=tolerable)), is_bold=True))
    return svg.picture(_LABELS + _PLOT + _VALUES, bottom + _AXIS, _("The frequency after each layer"), parts)


def _bars(reading: Reading) -> list[tuple[str, float, str]]:
    decision, (start, *left) = reading.decision, remaining(reading.case)
    bars = [(_("All causes"), start, _PLAIN)]
    bars += [
        (f"× {layer.name or layer.role_label}", per_year, _PLAIN)
        for layer, per_year in zip(reading.layers.values(), left, strict=True)
        if layer.counted
    ]
    if decision.with_sif_per_year:
        verdict = _("tolerable") if decision.is_tolerable else _("not tolerable")
        label = f"H, {say(decision.need.label)}: {verdict}"
        bars.append((label, decision.with_sif_per_year, _PASS if decision.is_tolerable else _FAIL))
    return bars


def _axis(scale: Axis, bottom: float) -> Iterator[Svg]:
    for tick in scale.ticks(_MOST_TICKS):
        yield svg.line((scale(tick), _TOP), (scale(tick), bottom + 4), stroke="#dde1e6")
        yield svg.text(scale(tick), bottom + 17, say(tick), fill=svg.QUIET)
    yield svg.text(_LABELS + _PLOT / 2, bottom + 34, _("per year, on a logarithmic scale"), fill=svg.QUIET)


def _bar(y: float, label: str, per_year: float, fill: str, scale: Axis) -> Iterator[Svg]:
    yield svg.text(_LABELS - 8, y + 16, "".join(wrap(label, 36, 1)), "end")
    yield svg.box(_LABELS, y + 4, scale(per_year) - _LABELS, _ROW - 8, fill=fill, stroke=svg.QUIET)
    yield svg.text(_LABELS + _PLOT + _VALUES - 2, y + 16, say(per_year), "end", is_bold=True)
