"""A grid as a printed table."""

from typing import Any

from django.utils.safestring import mark_safe

from silapp.sheets.cells import cell_html
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid, Row


def grid_html(grid: Grid, sheet: SheetData) -> dict[str, Any]:
    calibration, total = sheet.study.calibration, sum(column.width for column in grid.columns)
    groups = [(name, [column.heading(calibration) for column in columns]) for name, columns in grid.groups()]
    return {
        "title": grid.title,
        "widths": [f"{100 * column.width / total:.2f}" for column in grid.columns],
        "groups": groups,
        "has_groups": any(name for name, _ in groups),
        # Built here, since a template takes many times as long for thousands of cells. `cell_html` escapes.
        "rows": mark_safe("".join(_row_html(grid, row) for row in grid.rows(sheet))),
    }


def _row_html(grid: Grid, row: Row) -> str:
    cells = []
    for column, cell in zip(grid.columns, grid.printed_cells(row), strict=True):
        classes = [
            "centred" * column.is_centred,
            "continued" * (grid.level_of(column) < row.start),
            cell.tone and f"tone-{cell.tone}",
        ]
        cells.append(f'<td class="{" ".join(classes).strip()}">{cell_html(cell, {}, is_print=True)}</td>')
    return f"<tr>{''.join(cells)}</tr>"
