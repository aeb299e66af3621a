"""Picks the worksheets among the sheets of a file, and tells how their columns were read."""

from hazop.reading.cells import CellReader
from hazop.reading.columns import guess_columns
from hazop.reading.corrections import Job, fields
from hazop.reading.headers import Header, HeaderFinder, is_worksheet
from hazop.reading.own_export import OwnExport, find_mark
from hazop.reading.results import Column, Contents, Table
from hazop.reading.worksheet import Worksheet
from silapp.calc.messages import Message, Refusal
from silapp.tabular.grid import Grid

Tables = list[tuple[Header, range, CellReader]]


class NoWorksheet(Refusal):
    """No header was recognised. `tables` has the likeliest headings, for the user to map."""

    tables: list[Table]


def read_workbook(grids: list[Grid], job: Job) -> None:
    found = []
    for grid in filter(lambda grid: grid.rows, grids):
        if (marked := find_mark(grid)) and grid.name not in job.corrections.skip_sheets:
            _warn_of_grid(grid, job)
            OwnExport(grid, job, *marked).read()
        else:
            found.append((grid, *_find_tables(grid, job)))
    any_is_full = any(_is_full(tables) for _, tables, _ in found)
    for grid, tables, shown in found:
        job.contents.tables += shown
        if grid.name in job.corrections.skip_sheets:
            cause = Message("The sheet is left out, as asked.")
        elif not tables or (any_is_full and not _is_full(tables)):
            cause = Message("The sheet is left out, since it has no headings for causes and consequences.")
        else:
            _read_sheet(grid, tables, shown, job)
            continue
        job.warn(cause, grid.name)
        for table in shown:
            table.read = False
    if not job.contents.sheets:
        raise _no_worksheet(job.contents)


def _find_tables(grid: Grid, job: Job) -> tuple[Tables, list[Table]]:
    finder = HeaderFinder(grid, job.corrections.columns)
    return _lay_out(grid, finder.find() or [finder.likeliest()], job)


def _lay_out(grid: Grid, headers: list[Header], job: Job) -> tuple[Tables, list[Table]]:
    ends = [header.top for header in headers[1:]] + [len(grid.rows)]
    bodies = [range(header.bottom + 1, end) for header, end in zip(headers, ends, strict=True)]
    # A header that is repeated on every page is one table, and is judged by all of its rows.
    lines: dict[tuple, tuple[Header, list[list[str]]]] = {}
    for header, body in zip(headers, bodies, strict=True):
        lines.setdefault(header.stacks, (header, []))[1].extend(grid.rows[body.start : body.stop])
    readers, shown = {}, []
    for stacks, (header, rows) in lines.items():
        columns = guess_columns(header, rows, job)
        shown.append(Table(grid.name, header.top + 1, columns))
        if is_worksheet({column.field for column in columns}):
            readers[stacks] = CellReader(columns, rows, grid.name, job)
    if not readers:
        return [], shown
    if len(readers) < len(lines):
        return _lay_out(grid, [header for header in headers if header.stacks in readers], job)
    return [(header, body, readers[header.stacks]) for header, body in zip(headers, bodies, strict=True)], shown


def _is_full(tables: Tables) -> bool:
    """A list of guide words with typical causes, or of actions, has only some columns of a worksheet."""
    parts = ("cause", "consequence", "event", "safeguards")
    return any(sum(bool(reader.of[name]) for name in parts) >= 2 for _, _, reader in tables)


def _warn_of_grid(grid: Grid, job: Job) -> None:
    for cause in grid.warnings:
        job.warn(cause, grid.name)
    if grid.hidden:
        job.warn(Message("The sheet is hidden in the file, and is read like the others."), grid.name)


def _read_sheet(grid: Grid, tables: Tables, shown: list[Table], job: Job) -> None:
    _warn_of_grid(grid, job)
    for table in shown:
        for cause in _column_warnings(table.columns, job):
            job.warn_once(cause, grid.name, table.header_row)
    sheets = Worksheet(grid, job).read(tables)
    if not any(sheet.rows for sheet in sheets):
        job.warn(Message("The sheet has headings but no rows."), grid.name)
    job.contents.sheets += sheets


def _column_warnings(columns: list[Column], job: Job) -> list[Message]:
    labels = fields(job.calibration)
    causes = [
        Message("The column “{heading}” is taken to be “{field}”.", heading=c.heading, field=labels[c.field])
        for c in columns
        if not c.sure
    ]
    if notes := [c.heading for c in columns if c.field == "note" and c.examples]:
        causes.append(Message("These columns have no home, and are kept as notes: {headings}.", headings=notes))
    names = [column.field for column in columns]
    causes += [
        Message("There is no column for “{field}”.", field=labels[name])
        for name in ("cause", "consequence")
        if name not in names
    ]
    if "likelihood" in names and not any(name.startswith("classes") for name in names):
        causes.append(Message("The likelihood is read on our scale, though the consequences are not."))
    if "foreign_likelihood" in names and "safeguards" in names[: names.index("foreign_likelihood")]:
        causes.append(
            Message(
                "The likelihood stands after the safeguards, and may take credit for them. "
                "Map it only if it was judged without them."
            )
        )
    return causes


def _no_worksheet(contents: Contents) -> NoWorksheet:
    tables = contents.tables
    if contents.warnings and not any(table.columns and not table.read for table in tables):
        message = contents.warnings[-1].message
    elif tables:
        widest = max(tables, key=lambda table: len(table.columns))
        message = Message(
            "No worksheet was found. It needs headings for causes and consequences, or for one of them and "
            "the deviation. “{sheet}”, row {row}, has: {headings}.",
            sheet=widest.sheet,
            row=widest.header_row,
            headings=[column.heading[:40] for column in widest.columns[:20]],
        )
    else:
        message = Message("The file has no cells with anything in them.")
    refusal = NoWorksheet(message)
    refusal.tables = tables
    return refusal
