"""Writes the same sheets in each format. A merge is (top, left, bottom, right), counted from 0."""

import csv
import io
import zipfile
from html import escape

import xlsxwriter
import xlwt

ODS_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def table(picture):
    """Rows from lines of cells between bars. A tilde is a line break."""
    lines = picture.strip("\n").rstrip().split("\n")
    return [[cell.strip().replace("~", "\n") for cell in line.split("|")] for line in lines]


def as_csv(sheets, merges=(), separator=",", encoding="utf-8", line_end="\r\n"):
    text = io.StringIO()
    for rows in sheets.values():
        csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(sheets, merges=(), also=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for merge in merges:
                sheet.merge_range(*merge, "")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
            if also:
                also(book, sheet)
    return file.getvalue()


def as_xls(sheets, merges=()):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(file)
    return file.getvalue()


def _spanned(rows, merges):
    """Each cell as (column, text, rows spanned, columns spanned), with spans of 0 under a merge."""
    spans = {(r, c): (0, 0) for t, left, b, right in merges for r in range(t, b + 1) for c in range(left, right + 1)}
    spans |= {(t, left): (b - t + 1, right - left + 1) for t, left, b, right in merges}
    return [[(c, escape(cell), *spans.get((r, c), (1, 1))) for c, cell in enumerate(row)] for r, row in enumerate(rows)]


def as_html(sheets, merges=()):
    page = "<html><body>"
    for rows in sheets.values():
        page += "<table>"
        for row in _spanned(rows, merges):
            cells = (f"<td rowspan={high} colspan={wide}>{text}" for _, text, high, wide in row if high)
            page += "<tr>" + "".join(cells).replace("\n", "<br>")
        page += "</table>"
    return page.encode()


def as_ods(sheets, merges=()):
    body = ""
    for name, rows in sheets.items():
        body += f'<table:table table:name="{name}">'
        for row in _spanned(rows, merges):
            body += "<table:table-row>"
            for _, text, high, wide in row:
                spans = f'table:number-rows-spanned="{high}" table:number-columns-spanned="{wide}"'
                lines = "".join(f"<text:p>{line}</text:p>" for line in text.split("\n"))
                body += (
                    f"<table:table-cell {spans}>{lines}</table:table-cell>" if high else "<table:covered-table-cell/>"
                )
            body += "</table:table-row>"
        body += "</table:table>"
    return ods_of(body)


def ods_of(body):
    return zipped({"content.xml": f"<office:document-content {ODS_NAMESPACES}>{body}</office:document-content>"})


def as_excel_xml(sheets, merges=()):
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    body = f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}>'
    for name, rows in sheets.items():
        body += f'<Worksheet ss:Name="{name}"><Table>'
        for row in _spanned(rows, merges):
            cells = (
                f'<Cell ss:Index="{column + 1}" ss:MergeDown="{high - 1}" ss:MergeAcross="{wide - 1}">'
                f'<Data ss:Type="String">{text}</Data></Cell>'
                for column, text, high, wide in row
                if high
            )
            body += f"<Row>{''.join(cells)}</Row>"
        body += "</Table></Worksheet>"
    return (body + "</Workbook>").encode()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


WITH_MERGES = [as_xlsx, as_xls, as_ods, as_html, as_excel_xml]
WRITERS = [*WITH_MERGES, as_csv]
