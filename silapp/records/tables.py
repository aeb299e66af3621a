"""A grid as a printed table."""

from typing import Any

from django.utils.safestring import mark_safe

from silapp.sheets.cells import Cell, cell_html
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid, Row

_NARROW = 12
_TALL_LINES = 20
_DEEPEST_INDENT = 16


def grid_html(grid: Grid, sheet: SheetData) -> dict[str, Any]:
    calibration, rows = sheet.study.calibration, [(row, grid.printed_cells(row)) for row in grid.rows(sheet)]
    # Paper is narrow, so a column that nobody has written in gives way to the others.
    widths = [
        column.width
        if any(cells[index].shown for _, cells in rows)
        else max(0.8 * column.width, min(column.width, _NARROW))
        for index, column in enumerate(grid.columns)
    ]
    groups = [(name, [column.heading(calibration) for column in columns]) for name, columns in grid.groups()]
    return {
        "title": grid.title,
        "foot_template": grid.foot_template,
        "widths": [f"{100 * width / sum(widths):.2f}" for width in widths],
        "groups": groups,
        "has_groups": any(name for name, _ in groups),
        # Built here, since a template takes many times as long for thousands of cells. `cell_html` escapes.
        "rows": mark_safe("".join(_row_html(grid, *row) for row in rows)),
    }


def _row_html(grid: Grid, row: Row, printed: list[Cell]) -> str:
    cells = []
    for column, cell in zip(grid.columns, printed, strict=True):
        classes = [
            "centred" * column.is_centred,
            "continued" * (grid.level_of(column) < row.start),
            cell.tone and f"tone-{cell.tone}",
        ]
        html = cell_html(cell, {}, is_print=True)
        if column.key == grid.indented:
            html = f'<div style="margin-left: {min(row.depth, _DEEPEST_INDENT) * 3}mm">{html}</div>'
        cells.append(f'<td class="{" ".join(classes).strip()}">{html}</td>')
    # A row is kept whole, unless it is so tall that the page would have no room left for the headings.
    lines = (
        len(cell.shown) / column.width + cell.shown.count("\n")
        for column, cell in zip(grid.columns, printed, strict=True)
    )
    return f'<tr class="{"tall" * (max(lines) > _TALL_LINES)}">{"".join(cells)}</tr>'
