"""A table in a sheet: a tree of records, shown with one row for each leaf."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from django_stubs_ext import StrOrPromise

from silapp.sheets.cells import Cell
from silapp.sheets.models import Branch, OutlineRow
from silapp.sheets.outline import depth_first

if TYPE_CHECKING:
    from silapp.sheets.columns import Column
    from silapp.sheets.data import Record, SheetData


class Row(NamedTuple):
    sheet: "SheetData"
    path: tuple["Record", ...]
    """Its record at each level, from the top."""
    start: int
    """The highest level that begins on this row. Cells of the levels above continue from the row before."""
    depth: int = 0
    """In an outline, how many rows it is under."""

    @property
    def record(self) -> "Record":
        return self.path[-1]

    @property
    def id(self) -> str:
        return str(self.path[-1]["id"])


@dataclass(frozen=True, eq=False)
class Grid:
    """Every record above the lowest level has at least one child, so that each has a row to show on."""

    key: str
    levels: Sequence[type[Branch]]
    columns: Sequence["Column"]
    title: StrOrPromise = ""
    """Needed where a sheet has several grids."""
    empty_text: StrOrPromise = ""
    hints_template: str = ""
    """Elements with `data-hint`, shown beside a cell whose column names that hint."""
    marks: Callable[[Row], list[str]] | None = None
    """Which elements of the hints, by their `data-mark`, apply to a row."""
    is_printed: bool = True
    """False where a template prints the rows more compactly."""
    foot_template: str = ""
    """Shown right under the grid, on the page and in the protocol. It gets `sheet` and `is_print`."""
    is_fixed: bool = False
    """It keeps the rows that the sheet starts with. Only their cells can change."""
    indented: str = ""
    """In an outline, the key of the column that shows the depth."""

    @property
    def leaf(self) -> type[Branch]:
        return self.levels[-1]

    @property
    def is_outline(self) -> bool:
        return issubclass(self.leaf, OutlineRow)

    def column(self, key: str) -> "Column | None":
        return next((column for column in self.columns if column.key == key), None)

    def level_of(self, column: "Column") -> int:
        return column.level % len(self.levels)

    def rows(self, sheet: "SheetData") -> list[Row]:
        if self.is_outline:
            return [Row(sheet, (record,), 0, depth) for record, depth in depth_first(sheet.records(self.leaf))]
        known = _ROWS.setdefault(sheet, {})
        if self.key not in known:
            children = [sheet.grouped(model, f"{model.parent_field}_id") for model in self.levels[1:]]
            known[self.key] = list(_walk(sheet.records(self.levels[0]), children, (), 0))
        return [Row(sheet, path, start) for path, start in known[self.key]]

    def cells(self, row: Row) -> list[Cell]:
        return [column.cell(row) for column in self.columns]

    def printed_cells(self, row: Row) -> list[Cell]:
        """As on paper, where a cell that continues from above is blank."""
        return [column.cell(row) if self.level_of(column) >= row.start else Cell() for column in self.columns]

    def groups(self) -> list[tuple[str, list["Column"]]]:
        """Runs of columns under a common heading. A column with none stands alone under ""."""
        runs = groupby(self.columns, lambda column: str(column.group) or column)
        return [(name if isinstance(name, str) else "", list(columns)) for name, columns in runs]


_Walked = tuple[tuple["Record", ...], int]
_ROWS: "WeakKeyDictionary[SheetData, dict[str, list[_Walked]]]" = WeakKeyDictionary()


def _walk(
    records: list["Record"],
    children: list[dict[str, list["Record"]]],
    above: tuple["Record", ...],
    start: int,
) -> Iterator[_Walked]:
    for index, record in enumerate(records):
        begins = len(above) if index else start
        if children:
            yield from _walk(children[0][record["id"]], children[1:], (*above, record), begins)
        else:
            yield (*above, record), begins
