"""The cells of the SafeProd form. As on paper, a row has a line each for health, environment and finance."""

import re
from collections.abc import Callable, Iterable

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lopa.calc.layouts import DEMAND_CLASSES
from lopa.calc.risk_graph import HARMS, GraphReading
from lopa.cells import need_cell
from lopa.detailed.sheet import DetailedKind
from lopa.models import Hazard
from lopa.risk_graph.analysis import lines_of
from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Sif
from silapp.sheets.action_columns import ACTIONS, OWNERS
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import (
    ROW_NUMBER,
    ChoiceColumn,
    Column,
    RegisterColumn,
    ResultColumn,
    TextColumn,
    matching,
    store,
)
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet
from silapp.web.wording import say

_OCCUPANCY_CODES = dict(zip("abcd", Hazard.Occupancy.values, strict=True)) | dict(
    zip("012", Hazard.Occupancy.values, strict=False)
)


def _by_harm(value: Callable[[GraphReading, str], object], text: str = "") -> Callable[[Row], Cell]:
    def show(row: Row) -> Cell:
        values = (value(lines_of(row.sheet)[row.id].reading, harm) for harm in HARMS)
        return Cell(text, tuple(Line("?" if found is None else say(found)) for found in values))

    return show


def _severity_text(letters: list[str]) -> str:
    return ",".join(letter or "?" for letter in letters) if any(letters) else ""


class _SeverityColumn(Column):
    def cell(self, row: Row) -> Cell:
        text = _severity_text([row.record[harm] for harm in HARMS])
        return _by_harm(lambda reading, harm: reading.inputs.consequence[harm], text)(row)

    def current(self, record: Hazard) -> str:
        return _severity_text([getattr(record, harm) for harm in HARMS])

    def write(self, record: Hazard, text: str, sheet: Sheet) -> None:
        letters = re.sub(r"[\s,;/]", "", text.upper()) or "???"
        if not re.fullmatch(r"[A-F?]{3}", letters):
            raise Refusal(Message("Write a letter from A to F for each of health, environment and finance, as FDE."))
        store(record, **{harm: letter.strip("?") for harm, letter in zip(HARMS, letters, strict=True)})


class _OccupancyColumn(ChoiceColumn):
    def cell(self, row: Row) -> Cell:
        return _by_harm(lambda reading, harm: reading.inputs.occupancy_for(harm), row.record[self.key])(row)

    def parse(self, text: str) -> str:
        return _OCCUPANCY_CODES.get(text.casefold()) or super().parse(text)


class _DemandColumn(Column):
    """Takes a class, or @ and the title of a detailed analysis."""

    def cell(self, row: Row) -> Cell:
        line = lines_of(row.sheet)[row.id]
        figure = Line(str(line.reading.inputs.demand or "?"), "figure")
        if line.lopa is None:
            return Cell(str(row.record["demand"] or ""), (figure,))
        note = Message(
            "{frequency} per year, from “{sheet}”", frequency=say(line.per_year) or "?", sheet=line.lopa.title
        )
        href = reverse("sheet", args=[line.lopa.id]) if row.sheet.study.is_draft else ""
        return Cell(f"@{line.lopa.title}", (figure, Line(say(note), "note", href)))

    def current(self, record: Hazard) -> str:
        return f"@{record.lopa.title}" if record.lopa else str(record.demand or "")

    def write(self, record: Hazard, text: str, sheet: Sheet) -> None:
        if text.startswith("@"):
            found = sheet.study.sheets.filter(kind=DetailedKind.key, title__iexact=text[1:].strip())
            if len(found) != 1:
                raise Refusal(Message("No single sheet of this study has that title. Type @ and choose from the list."))
            store(record, demand=None, lopa=found[0])
        elif not text or re.fullmatch(f"[Ww]? ?[1-{DEMAND_CLASSES}]", text):
            store(record, demand=int(text[-1]) if text else None, lopa=None)
        else:
            raise Refusal(Message("Write W from 1 to 9, or @ and the title of a detailed analysis."))

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        titles = sheet.study.sheets.filter(kind=DetailedKind.key).values_list("title", flat=True)
        return () if typed[:1].isdigit() else matching((f"@{title}" for title in titles), typed)


_CONSEQUENCE, _INFLUENCE, _INTEGRITY = _("Consequence"), _("Influence"), _("Integrity")

COLUMNS = (
    ROW_NUMBER,
    TextColumn("event", _("Hazardous event"), 28),
    RegisterColumn("sif", _("SIF"), 22, register=Sif),
    ResultColumn("harm", _("Type"), 13, group=_CONSEQUENCE, show=_by_harm(lambda _reading, harm: HARMS[harm])),
    _SeverityColumn("severity", "C", 6, group=_CONSEQUENCE, hint="severity", is_centred=True),
    _OccupancyColumn(
        "occupancy", "F", 6, group=_INFLUENCE, hint="occupancy", is_centred=True, choices=Hazard.Occupancy.choices
    ),
    ResultColumn(
        "avoidance",
        "P",
        6,
        group=_INFLUENCE,
        hint="avoidance",
        dialog="hazard-conditions",
        is_centred=True,
        show=_by_harm(lambda reading, harm: reading.inputs.avoidance[harm]),
    ),
    _DemandColumn("demand", _("Demand W"), 13, hint="demand", is_centred=True),
    ResultColumn("sum", _("Sum F+P+W"), 9, is_centred=True, show=_by_harm(lambda reading, harm: reading.sums[harm])),
    ResultColumn(
        "level", "IL", 6, group=_INTEGRITY, is_centred=True, show=_by_harm(lambda reading, harm: reading.levels[harm])
    ),
    ResultColumn(
        "sil",
        "SIL",
        13,
        group=_INTEGRITY,
        dialog="row-working",
        is_centred=True,
        show=lambda row: need_cell(lines_of(row.sheet)[row.id].reading.need),
    ),
    TextColumn("comment", _("Comments"), 22),
    ACTIONS,
    OWNERS,
)
