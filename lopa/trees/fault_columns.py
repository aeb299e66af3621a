"""The columns that only a fault tree has."""

import re
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.trees.fault_analysis import analysis_of
from lopa.trees.logic import Logic
from lopa.trees.models import GATES, CommonCauseGroup, FaultTreeRow
from lopa.trees.places import Place, one_line
from silapp.sheets import rows
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ChoiceColumn, Column, TextColumn, matching, store
from silapp.sheets.data import Record, SheetData
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet

_K_OF_N = re.compile(r"([1-9][0-9]{0,3}) ?((oo|/|of|av) ?([0-9]+|n)?)?", re.IGNORECASE)


def logic_of(sheet: SheetData) -> Logic:
    return analysis_of(sheet).solved.logic


class _EventColumn(TextColumn):
    """Without a description it shows what the row stands for, so that the outline can still be read."""

    def cell(self, row: Row) -> Cell:
        logic = logic_of(row.sheet)
        if row.record["text"] or not (name := logic.names.get(row.id)):
            return super().cell(row)
        return Cell("", (Line(logic.description(name) or logic.places[name].record["name"], "linked"),))


class _KindColumn(ChoiceColumn):
    """Also takes the k of a k-of-n gate, as 2, 2oo3 or 2/3. The n is the number of rows under it."""

    def cell(self, row: Row) -> Cell:
        record, forest = row.record, logic_of(row.sheet).forest
        text, inputs = self._text(record), len(forest.inputs(Place(row.sheet, record)))
        if record["at_least"]:
            return Cell(text, (Line(gettext("%(k)s of %(n)s") % {"k": text, "n": inputs}, "strong"),))
        if text:
            return Cell(text, (Line(str(FaultTreeRow.Kind(text).label), "strong" if text in GATES else ""),))
        if inputs:
            return Cell("", (Line(gettext("Choose a gate"), "warning"),))
        if record["same_as_id"] or record["tree_id"]:
            return Cell("", (Line(gettext("Transfer") if record["tree_id"] else gettext("Repeated"), "note"),))
        return Cell("", (Line(str(FaultTreeRow.Kind.BASIC.label), "note"),))

    def current(self, record: Any) -> str:
        return self._text(vars(record))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        if vote := _K_OF_N.fullmatch(text):
            store(record, kind=FaultTreeRow.Kind.AT_LEAST.value, at_least=int(vote[1]))
        else:
            store(record, kind=self.parse(text) if text else "", at_least=None)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        examples = {str(FaultTreeRow.Kind.AT_LEAST.label): gettext("%(k)s of %(n)s") % {"k": 2, "n": "n"}}
        return [examples.get(label, label) for label in super().suggest(sheet, typed, beside)]

    def _text(self, record: Record) -> str:
        return str(record["at_least"] or record["kind"])


class _GroupColumn(Column):
    """A new name makes a new group. "Title: name" is a group of another fault tree in the study."""

    def cell(self, row: Row) -> Cell:
        if not row.record["group_id"]:
            return Cell()
        group = logic_of(row.sheet).forest.find(row.record["group_id"])
        return Cell(group.qualified(one_line(group.record["name"]) or "β", row.sheet))

    def current(self, record: Any) -> str:
        return self._name(record.group, record.sheet_id) if record.group else ""

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        text = one_line(text)
        group = {name.casefold(): found for name, found in self._groups(sheet).items()}.get(text.casefold())
        if text and group is None:
            position = rows.free_position(CommonCauseGroup.objects.filter(sheet=sheet), None)
            group = CommonCauseGroup.objects.create(sheet=sheet, position=position, name=text)
        store(record, group=group)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        return matching(self._groups(sheet), typed)

    def _groups(self, sheet: Sheet) -> dict[str, CommonCauseGroup]:
        groups = CommonCauseGroup.objects.filter(sheet__study_id=sheet.study_id).select_related("sheet")
        return {self._name(group, sheet.id): group for group in groups}

    def _name(self, group: CommonCauseGroup, home_id: object) -> str:
        name = one_line(group.name) or "β"
        return name if group.sheet_id == home_id else f"{group.sheet.title}: {name}"


EVENT = _EventColumn("text", _("Event"), 46)
KIND = _KindColumn("kind", _("Gate or kind"), 14, also=("at_least",), choices=FaultTreeRow.Kind.choices)
GROUP = _GroupColumn("group", _("Common cause"), 12)
