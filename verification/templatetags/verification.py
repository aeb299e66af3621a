from collections import defaultdict
from typing import Any

from django import template

from silapp.calc.formatting import format_number
from silapp.calc.messages import Message
from silapp.calc.sil import MATRIX_SYMBOLS
from silapp.plants.devices import RATES, DeviceType
from silapp.sheets.data import Record, SheetData
from silapp.web.wording import decimal_sign, say
from verification.calc.units import time_in_words
from verification.drawing import blocks, charts
from verification.models import LogEntry
from verification.sheet.analysis import analysis_of
from verification.sheet.checks import log_findings
from verification.sheet.figures import Figures
from verification.sheet.structure import number

register = template.Library()
register.filter("share_bar", charts.share_bar)
register.filter("figures", lambda verification: Figures(verification))
register.filter("log_findings", lambda experience: list(log_findings(experience)))


@register.filter
def percent(fraction: float) -> str:
    return f"{format_number(round(100 * fraction, 1), decimal_sign=decimal_sign())}\u00a0%"


@register.filter
def sil_in_words(sil: int | None) -> str:
    return say(Message("Not yet known") if sil is None else MATRIX_SYMBOLS[str(sil or "-")].label)


@register.filter
def block_diagram(sheet: SheetData) -> str:
    analysis = analysis_of(sheet)
    if not (analysis.design and analysis.design.parts):
        return ""
    return blocks.block_diagram(analysis.design, {tag: kind["name"] for tag, kind in _types(sheet)})


@register.filter
def device_types(sheet: SheetData) -> list[dict[str, Any]]:
    """The failure data that the sheet rests on, with the tags of each type."""
    tagged = _types(sheet)
    return [
        {
            **kind,
            "tags": [tag for tag, other in tagged if other is kind],
            "rates": [number(kind, rate) for rate in RATES],
            "unit": DeviceType.RateUnit(kind["rate_unit"]).label,
            **{key: number(kind, key) for key in ("pfd", "pfh_per_hour", "safe_failure_fraction")},
        }
        for kind in {kind["id"]: kind for _tag, kind in tagged}.values()
    ]


@register.filter
def test_plan(sheet: SheetData) -> list[Message]:
    tags = defaultdict(list)
    for device in analysis_of(sheet).structure.devices.values():
        stroke = device.partial_stroke and device.partial_stroke.interval_hours
        for is_stroke, hours in ((False, device.test_interval_hours), (True, stroke)):
            if hours:
                tags[is_stroke, hours].append(device.tag)
    return [
        Message("Partial stroke of {tags}: {time}", tags=found, time=time_in_words(hours))
        if is_stroke
        else Message("Proof test of {tags}: {time}", tags=found, time=time_in_words(hours))
        for (is_stroke, hours), found in sorted(tags.items())
    ]


@register.filter
def frozen_log(sheet: SheetData) -> list[Record]:
    kinds, results = dict(LogEntry.Kind.choices), dict(LogEntry.Result.choices)
    return [
        {**entry, "device": entry["tag"], "get_kind_display": kinds[entry["kind"]]}
        | {"get_result_display": results.get(entry["result"], "")}
        for entry in sheet.linked["log"]
    ]


def _types(sheet: SheetData) -> list[tuple[str, Record]]:
    structure = analysis_of(sheet).structure
    kinds = ((member, structure.device_type(member)) for member in structure.members)
    return [(structure.devices[member["id"]].tag, kind) for member, kind in kinds if kind]
