"""What a sheet concludes, for any kind, and how that differs between two states."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from silapp.calc.sil import Need
from silapp.plants.models import Sif
from silapp.plants.ordering import natural
from silapp.sheets.cells import Cell
from silapp.sheets.data import SheetData, StudyData
from silapp.sheets.grid import Grid, Row
from silapp.web.wording import say


class Result(NamedTuple):
    label: str
    text: str
    tone: str = ""


Results = dict[tuple[str, str], Result]
"""By row, which is "" for the whole sheet, and by a key within the row."""


@dataclass(frozen=True)
class SifChange:
    name: str
    before: Need | None
    after: Need | None


@dataclass(frozen=True)
class ResultChange:
    sheet: SheetData
    row: str
    number: str
    description: str
    label: str
    before: Result | None
    after: Result | None


def sif_changes(before: Mapping[str, Need], after: Mapping[str, Need], names: Mapping[str, str]) -> list[SifChange]:
    changed = [sif for sif in before.keys() | after.keys() if before.get(sif) != after.get(sif)]
    changes = (SifChange(names[sif], before.get(sif), after.get(sif)) for sif in changed)
    return sorted(changes, key=lambda change: natural(change.name))


def results_of(sheet: SheetData, *, with_figures: bool = False) -> Results:
    """The sheet's conclusion, and each calculated cell with a risk colour, or `with_figures` every one."""
    found: Results = {}
    if (conclusion := sheet.kind.conclusion(sheet)).shown:
        found["", ""] = _result(_("Conclusion"), conclusion)
    for grid in sheet.kind.grids:
        calculated = [
            (c, " ".join(c.heading(sheet.study.calibration).split())) for c in grid.columns if not c.is_editable
        ]
        for row in grid.rows(sheet) if calculated else ():
            for column, label in calculated:
                if (cell := column.cell(row)).tone or (with_figures and cell.shown):
                    found[row.id, column.key] = _result(label, cell)
    judged = {row for (row, _key), result in found.items() if result.tone}
    for requirement in sheet.analysis.requirements:
        if requirement.row not in judged:
            need, sif = requirement.need, sheet.study.name_of(Sif, requirement.sif)
            found[requirement.row, requirement.sif] = Result(sif, say(need.label), need.tone)
    return found


def _result(label: str, cell: Cell) -> Result:
    return Result(label, cell.shown.replace("\n", " · "), cell.tone)


def descriptions(sheet: SheetData) -> dict[str, str]:
    """A few words on each row."""
    return {row.id: _description(grid, row) for grid in sheet.kind.grids for row in grid.rows(sheet)}


def _description(grid: Grid, row: Row) -> str:
    """The first text at each level."""
    texts: dict[int, str] = {}
    for column in grid.columns:
        if column.is_prose and (text := " ".join(column.cell(row).shown.split())):
            texts.setdefault(grid.level_of(column), text)
    return " → ".join(texts.values())


def result_changes(old: StudyData, new: StudyData, *, with_figures: bool = False) -> list[ResultChange]:
    """In sheets that both have."""
    before = {sheet.id: sheet for sheet in old.sheets}
    pairs = [(before[sheet.id], sheet) for sheet in new.sheets if sheet.id in before]
    return sheet_changes(pairs, with_figures=with_figures)


def sheet_changes(pairs: Iterable[tuple[SheetData, SheetData]], *, with_figures: bool) -> list[ResultChange]:
    return [found for pair in pairs if not _is_same(*pair) for found in _in_sheet(*pair, with_figures)]


def _is_same(old: SheetData, new: SheetData) -> bool:
    return old.analysis.results == new.analysis.results and _needs(old) == _needs(new)


def _needs(sheet: SheetData) -> list[tuple[str, str, Need]]:
    return [(found.row, found.sif, found.need) for found in sheet.analysis.requirements]


def _in_sheet(old: SheetData, new: SheetData, with_figures: bool) -> Iterator[ResultChange]:
    before, after = results_of(old, with_figures=with_figures), results_of(new, with_figures=with_figures)
    numbers, words = old.numbers | new.numbers, descriptions(old) | descriptions(new)
    changed = [key for key in before | after if _said(before.get(key)) != _said(after.get(key))]
    for key in changed:
        row, label = key[0], (after.get(key) or before[key]).label
        yield ResultChange(new, row, numbers.get(row, ""), words.get(row, ""), label, before.get(key), after.get(key))
    if with_figures and not changed:
        yield ResultChange(new, "", "", _("Figures in its working change."), "", None, None)


def _said(result: Result | None) -> tuple[str, str] | None:
    return (result.text, result.tone) if result else None
