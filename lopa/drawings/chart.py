"""The frequency falling layer by layer, on a log scale, against the tolerable line."""

import math
from collections.abc import Callable, Iterator

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from lopa.calc.layers import remaining
from lopa.detailed.reading import Reading
from lopa.drawings import svg
from silapp.calc.messages import Message
from silapp.web.wording import say

_LABELS, _PLOT, _VALUES, _ROW, _TOP, _AXIS = 230, 380, 70, 24, 24, 40
_MOST_TICKS = 8
_PASS, _FAIL = "#e3f1e1", "#ef8f8f"

_Scale = Callable[[float], float]


def chart(reading: Reading) -> SafeString:
    """Empty until there is an accident frequency to draw."""
    decision, tolerable = reading.decision, reading.subject.tolerable_per_year
    if not decision.accident_per_year:
        return SafeString()
    bars = _bars(reading)
    logs = [math.log10(value) for value in (*(bar[1] for bar in bars), tolerable) if value]
    low, high = math.floor(min(logs) - 0.3), math.ceil(max(logs))

    def scale(per_year: float) -> float:
        return _LABELS + _PLOT * (math.log10(per_year) - low) / (high - low)

    bottom = _TOP + _ROW * len(bars)
    parts = [
        *_axis(low, high, bottom),
        *(part for index, bar in enumerate(bars) for part in _bar(_TOP + _ROW * index, *bar, scale)),
    ]
    if tolerable:
        x = scale(tolerable)
        parts.append(svg.line(x, _TOP - 6, x, bottom, svg.INK, stroke_width=2, stroke_dasharray="6 3"))
        parts.append(svg.text(x, _TOP - 10, say(Message("Tolerable: {per_year}", per_year=tolerable)), is_bold=True))
    return svg.drawing(_LABELS + _PLOT + _VALUES, bottom + _AXIS, _("The frequency after each layer"), parts)


def _bars(reading: Reading) -> list[tuple[str, float, str]]:
    decision, (start, *left) = reading.decision, remaining(reading.case)
    bars = [(_("All causes"), start, svg.RULE)]
    bars += [
        (f"× {layer.name or layer.role_label}", per_year, svg.RULE)
        for layer, per_year in zip(reading.layers.values(), left, strict=True)
        if layer.counted
    ]
    if decision.with_sif_per_year:
        verdict = _("tolerable") if decision.is_tolerable else _("not tolerable")
        label = f"H, {say(decision.need.label)}: {verdict}"
        bars.append((label, decision.with_sif_per_year, _PASS if decision.is_tolerable else _FAIL))
    return bars


def _axis(low: int, high: int, bottom: float) -> Iterator[SafeString]:
    for decade in range(high, low - 1, -math.ceil((high - low) / _MOST_TICKS)):
        x = _LABELS + _PLOT * (decade - low) / (high - low)
        yield svg.line(x, _TOP, x, bottom + 4, "#dde1e6")
        yield svg.text(x, bottom + 17, say(float(f"1e{decade}")), fill=svg.QUIET)
    yield svg.text(_LABELS + _PLOT / 2, bottom + 34, _("per year, on a logarithmic scale"), fill=svg.QUIET)


def _bar(y: float, label: str, per_year: float, fill: str, scale: _Scale) -> Iterator[SafeString]:
    yield svg.text(_LABELS - 8, y + 16, "".join(svg.wrapped(label, 36, 1)), "end")
    yield svg.box(_LABELS, y + 4, scale(per_year) - _LABELS, _ROW - 8, fill)
    yield svg.text(_LABELS + _PLOT + _VALUES - 2, y + 16, say(per_year), "end", is_bold=True)
