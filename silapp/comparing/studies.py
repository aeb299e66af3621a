"""All that differs between two snapshots of a study."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from silapp.comparing import results
from silapp.comparing.records import SnapshotNames, entries_between, in_words
from silapp.comparing.rows import RowChange, changes_table, row_changes
from silapp.history.models import Entry
from silapp.history.words import Names, Told
from silapp.plants.models import Calibration, Sif
from silapp.records import snapshots
from silapp.sheets.data import SheetData, StudyData
from silapp.sheets.models import ActionLink
from silapp.studies.models import Sheet, Study

_ADDED_NAMED_AT_MOST = 50


@dataclass(frozen=True)
class SheetChanges:
    sheet: SheetData
    label: str = ""
    """Says if the whole sheet came or went."""
    rows: list[RowChange] = field(default_factory=list)
    tables: list[dict[str, Any]] = field(default_factory=list)
    details: list[Told] = field(default_factory=list)
    """What no cell shows."""


@dataclass(frozen=True)
class Comparison:
    sifs: list[results.SifChange]
    results: list[results.ResultChange]
    sheets: list[SheetChanges]
    others: list[Told]

    @property
    def is_empty(self) -> bool:
        return not (self.sifs or self.results or self.sheets or self.others)


def compare(old: StudyData, new: StudyData) -> Comparison:
    """Both are read from snapshots. The SIFs' SILs are the frozen ones."""
    names = SnapshotNames(old.content, new.content)
    needs = [snapshots.frozen_needs(study.content) for study in (old, new)]
    sifs = {sif: study.name_of(Sif, sif) for study, found in zip((old, new), needs, strict=True) for sif in found}
    return Comparison(
        sifs=results.sif_changes(needs[0], needs[1], sifs),
        results=results.result_changes(old, new),
        sheets=list(_sheets(old, new, names)),
        others=list(_others(old.content, new.content, names)),
    )


def _sheets(old: StudyData, new: StudyData, names: Names) -> Iterator[SheetChanges]:
    before, after = ({sheet.id: sheet for sheet in study.sheets} for study in (old, new))
    for key, sheet in (before | after).items():
        if key not in before or key not in after:
            yield SheetChanges(sheet, _("Added") if key in after else _("Removed"))
        elif (found := _in_sheet(before[key], sheet, names)).rows or found.details:
            yield found


def _in_sheet(old: SheetData, new: SheetData, names: Names) -> SheetChanges:
    changed = [(grid, found) for grid in new.kind.grids if (found := row_changes(grid, old, new))]
    rows = [row for _grid, found in changed for row in found]
    tables = [changes_table(grid, new, found) for grid, found in changed]
    head = in_words(entries_between(Sheet._meta.label_lower, [old.head], [new.head]), names)
    return SheetChanges(new, rows=rows, tables=tables, details=head + list(_details(old, new, rows, names)))


def _details(old: SheetData, new: SheetData, rows: list[RowChange], names: Names) -> Iterator[Told]:
    shown = {record["id"] for change in rows for record in change.row.path}
    whole = {change.row.id for change in rows if not (change.old and change.new)}
    for model in new.kind.all_models:
        grids = [grid for grid in new.kind.grids if model in grid.levels]
        in_cells = {
            name for grid in grids for c in grid.columns if grid.levels[c.level] is model for name in (c.key, *c.also)
        }
        in_cells.add(getattr(model, "parent_field", ""))
        for entry in entries_between(model._meta.label_lower, old.records(model), new.records(model)):
            row = entry.row_id = entry.values.get(model.history_row)
            is_gone_from_cell = row in shown and (entry.action == Entry.Action.DELETE or model is ActionLink)
            if row in whole or is_gone_from_cell or (grids and entry.action != Entry.Action.UPDATE):
                continue
            for told in in_words([entry], names):
                left = [one for one in told.differences if row not in shown or one.name not in in_cells]
                if left or entry.action != Entry.Action.UPDATE:
                    yield replace(told, differences=left)


def _others(old: dict[str, Any], new: dict[str, Any], names: Names) -> Iterator[Told]:
    yield from in_words(entries_between(Study._meta.label_lower, [old["study"]], [new["study"]]), names)
    calibration = {**old["calibration"], "data": new["calibration"]["data"]}
    yield from in_words(entries_between(Calibration._meta.label_lower, [old["calibration"]], [calibration]), names)
    for label, entries in new["registers"].items():
        # An entry that came into use or went out of it shows in the rows that use it.
        found = entries_between(label, old["registers"].get(label, {}).values(), entries.values())
        yield from in_words((entry for entry in found if entry.action == Entry.Action.UPDATE), names)
    for label in old["records"] | new["records"]:
        changed = list(entries_between(label, old["records"].get(label, []), new["records"].get(label, [])))
        added = [entry for entry in changed if entry.action == Entry.Action.INSERT]
        if len(added) > _ADDED_NAMED_AT_MOST and (model := added[0].model):
            what = _("%(what)s: %(count)d added") % {"what": capfirst(model._meta.verbose_name), "count": len(added)}
            yield Told(added[0], what)
            changed = [entry for entry in changed if entry.action != Entry.Action.INSERT]
        yield from in_words(changed, names)
