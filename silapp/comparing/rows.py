"""Rows added, removed, moved, split and changed in a grid. Rows are matched by id, never by number."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from silapp.comparing.words import marked_up
from silapp.records import tables
from silapp.sheets.cells import Cell
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid, Row


@dataclass(frozen=True)
class RowChange:
    old: Row | None
    new: Row | None
    is_edited: bool = False
    is_moved: bool = False
    split_from: Row | None = None
    is_split: bool = False

    @property
    def row(self) -> Row:
        row = self.new or self.old
        assert row is not None
        return row

    @property
    def labels(self) -> list[str]:
        if self.split_from and (number := self.split_from.record.get("number")):
            return [_("Split from row %(number)s") % {"number": number}]
        if self.old is None or self.new is None:
            return [_("Added") if self.new else _("Removed")]
        happened = ((_("Split"), self.is_split), (_("Moved"), self.is_moved), (_("Changed"), self.is_edited))
        return [label for label, did in happened if did]


def row_changes(grid: Grid, old: SheetData, new: SheetData) -> list[RowChange]:
    """In the new order, with each removed row after the one that it followed."""
    before, after = ({row.id: row for row in grid.rows(sheet)} for sheet in (old, new))
    moved, origins = _moved(grid, before, after), _origins(grid, before, after)
    split = {origin.id for origin in origins.values()}
    removed, anchor = defaultdict(list), ""
    for key, row in before.items():
        if key in after:
            anchor = key
        else:
            removed[anchor].append(RowChange(row, None))
    changes = list(removed[""])
    for key, row in after.items():
        if key not in before:
            changes.append(RowChange(None, row, split_from=origins.get(key)))
        elif (is_edited := _is_edited(grid, before[key], row)) or key in moved or key in split:
            changes.append(RowChange(before[key], row, is_edited, key in moved, is_split=key in split))
        changes += removed[key]
    return changes


def _parent(grid: Grid, row: Row) -> Any:
    return row.record.get(f"{grid.leaf.parent_field}_id")


def _moved(grid: Grid, before: dict[str, Row], after: dict[str, Row]) -> set[str]:
    """Those under another parent, and those out of line with the rows that kept their order."""
    old, new = [key for key in before if key in after], [key for key in after if key in before]
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    in_line = {key for start, _start, size in blocks for key in old[start : start + size]}
    return {key for key in new if key not in in_line or _parent(grid, before[key]) != _parent(grid, after[key])}


def _origins(grid: Grid, before: dict[str, Row], after: dict[str, Row]) -> dict[str, Row]:
    """A new row is split from a sibling if it took over the first text of that row, which no longer has it."""
    first = next((c for c in grid.columns if c.is_prose and grid.level_of(c) == len(grid.levels) - 1), None)
    if first is None:
        return {}

    def key(row: Row) -> tuple[Any, str]:
        return _parent(grid, row), first.cell(row).text

    left = {key(row): row for row in before.values() if row.id in after and key(after[row.id]) != key(row)}
    return {
        row.id: left[key(row)] for row in after.values() if row.id not in before and key(row)[1] and key(row) in left
    }


def _is_edited(grid: Grid, old: Row, new: Row) -> bool:
    """A cell that several rows share counts for the first of them."""
    own = (column for column in grid.columns if grid.level_of(column) >= min(old.start, new.start))
    return any(_differs(column.cell(old), column.cell(new)) for column in own)


def _differs(old: Cell, new: Cell) -> bool:
    return old.shown != new.shown or old.tone != new.tone


def changes_table(grid: Grid, sheet: SheetData, changes: list[RowChange]) -> dict[str, Any]:
    rows = "".join(f"<tr>{''.join(_cells(grid, change))}</tr>" for change in changes)
    return tables.table(grid, sheet, [tables.LEAD_WIDTH, *(column.width for column in grid.columns)], rows)


def _cells(grid: Grid, change: RowChange) -> Iterator[str]:
    yield format_html('<th scope="row">{}</th>', format_html_join("", "<div>{}</div>", zip(change.labels)))
    for column in grid.columns:
        old, new = (column.cell(row) if row else Cell() for row in (change.old, change.new))
        classes = ["centred" * column.is_centred, new.tone and f"tone-{new.tone}"]
        html = tables.indented(marked_up(old.shown, new.shown), grid, column, change.row)
        yield f'<td class="{" ".join(classes).strip()}">{html}</td>'
