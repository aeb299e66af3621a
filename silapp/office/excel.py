"""A study as Excel: a worksheet for each sheet, laid out as the printed form."""

from collections.abc import Callable, Sequence
from functools import partial

from django.template.loader import render_to_string
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from silapp.office.blocks import Block, Cell, Paragraph, Table, blocks_in
from silapp.office.layouts import compact_json, edition, layout_of
from silapp.office.workbook import Book, Page
from silapp.records.exports import Source
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid
from silapp.tabular.own_tables import FORM, HEADINGS, LABELS, Mark, scale_of

# A sheet with several tables gets many narrow columns, which each table merges as it needs.
_LATTICE = [3.0] * 58
_PAGE_WIDTH = sum(_LATTICE)
_LONGEST_REMARK = 30_000


def write(source: Source) -> bytes:
    study = source.data()
    book = Book(edition(study))

    def report(index: int, part: float) -> None:
        source.report(0.1 + 0.7 * (index + part) / len(study.sheets))

    for index, sheet in enumerate(study.sheets):
        _Form(book, sheet, partial(report, index)).write()
        # It takes more memory than all else, and is made again if another sheet asks for it.
        vars(sheet).pop("analysis", None)
    return book.close()


class _Form:
    def __init__(self, book: Book, sheet: SheetData, report: Callable[[float], None]) -> None:
        self.sheet, self.layout, self.report = sheet, layout_of(sheet), report
        self.is_one_table = self.layout.is_imported
        widths = [column.width for column in sheet.kind.grids[0].columns] if self.is_one_table else _LATTICE
        self.page: Page = book.page(sheet.title, [width * _PAGE_WIDTH / sum(widths) for width in widths])

    def write(self) -> None:
        kind = self.sheet.kind
        self._head()
        self._template("" if self.layout.is_imported else kind.intro_template)
        for tab in kind.all_tabs:
            self._block(Paragraph(str(tab.label), 1))
            self._template(tab.lead_template)
            for grid in tab.grids:
                self._grid(grid)
                self._template(grid.foot_template)
            self._template(tab.panel_template)
        self.page.finish()

    def _head(self) -> None:
        page, kind = self.page, self.sheet.kind
        titles = [str(kind.form_title), _("Method") + f": {kind.label}", page.book.title]
        mark = Mark(scale_of(self.sheet.study.calibration), kind.key)
        page.spread([(i, Cell(text, True)) for i, text in enumerate(titles)], page.edges([1] * 3), str(mark), False)
        for line in self.layout.head():
            edges = page.edges([min(40, max(len(label), len(value), 12)) for label, value in line])
            page.spread([(i, Cell(label, True)) for i, (label, _value) in enumerate(line)], edges, LABELS)
            page.spread([(i, Cell(value)) for i, (_label, value) in enumerate(line)], edges, FORM)
        page.rule_off(FORM)
        self._block(Paragraph(self.layout.legend()))

    def _grid(self, grid: Grid) -> None:
        page = self.page
        count = len(grid.rows(self.sheet))
        if grid.title and not count:
            return
        self._block(Paragraph(str(grid.title), 2))
        edges = page.edges([column.width for column in grid.columns])
        top = page.row
        self._table(_header(grid, self.sheet), edges, HEADINGS)
        if self.is_one_table:
            page.worksheet.repeat_rows(top, page.row - 1)
            page.worksheet.freeze_panes(page.row, 1)
        looks = [(column.is_centred, grid.level_of(column)) for column in grid.columns]
        indented = [column.key == grid.indented for column in grid.columns]
        for done, (row, texts, tones, details) in enumerate(self.layout.rows(grid, repeats=False)):
            styles = [
                (False, tone, centred, level < row.start) for tone, (centred, level) in zip(tones, looks, strict=True)
            ]
            if self.is_one_table:
                page.plain(texts, [page.book.format(style) for style in styles], compact_json(details))
            else:
                texts = ["\u2003" * (row.depth * deeper) + text for text, deeper in zip(texts, indented, strict=True)]
                page.spread([(i, Cell(text, *styles[i])) for i, text in enumerate(texts)], edges, FORM)
            self.report(done / count)
        page.rule_off()

    def _template(self, name: str) -> None:
        for block in blocks_in(render_to_string(name, {"sheet": self.sheet, "is_print": True})) if name else ():
            self._block(block)

    def _block(self, block: Block) -> None:
        if isinstance(block, Table):
            self._table(block, self.page.edges(block.shares()), FORM)
            self.page.rule_off(FORM)
        elif block.text:
            self.page.spread([(0, Cell(_cut(block.text), bool(block.level)))], self.page.edges([1]), FORM, False)

    def _table(self, table: Table, edges: Sequence[int], tag: str) -> None:
        for line in table.placed():
            own = [(column, cell._replace(text=_cut(cell.text))) for column, cell, is_above in line if not is_above]
            self.page.spread(own, edges, tag)


def _cut(remark: str) -> str:
    """Only what is worked out from the rows, such as a list of their numbers, can be this long."""
    return remark if len(remark) <= _LONGEST_REMARK else Truncator(remark).chars(_LONGEST_REMARK)


def _header(grid: Grid, sheet: SheetData) -> Table:
    def heading(text: str, **spans: int) -> Cell:
        return Cell(text, is_heading=True, is_centred=True, **spans)  # type: ignore[arg-type]

    groups, calibration = grid.groups(), sheet.study.calibration
    below = [heading(column.heading(calibration)) for name, columns in groups if name for column in columns]
    above = [
        heading(name, across=len(columns)) if name else heading(columns[0].heading(calibration), down=1 + bool(below))
        for name, columns in groups
    ]
    return Table([above, below] if below else [above])
