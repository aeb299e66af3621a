"""What a cell shows, and its HTML. The page and the protocol use the same."""

from collections.abc import Mapping
from html import escape
from typing import NamedTuple

from django.utils.html import format_html

from silapp.calc.references import cited


class Line(NamedTuple):
    text: str
    style: str = ""
    """A class in static/sheets/cells.css."""
    href: str = ""
    post: str = ""
    """Makes it a button that posts to this address. Buttons are not printed."""


class Cell(NamedTuple):
    text: str = ""
    """What the editor starts from. It must be the same in every language, since saves are compared with it."""
    lines: tuple[Line, ...] | None = None
    """What is shown, where that differs from `text`."""
    tone: str = ""
    """A risk colour."""

    @property
    def shown(self) -> str:
        return self.text if self.lines is None else "\n".join(line.text for line in self.lines if not line.post)


def cell_html(cell: Cell, rows_numbered: Mapping[str, list[str]], *, is_print: bool = False) -> str:
    if cell.lines is None:
        return _with_links(cell.text, {} if is_print else rows_numbered)
    return "".join(_line_html(line, rows_numbered, is_print) for line in cell.lines if not (is_print and line.post))


def _line_html(line: Line, rows_numbered: Mapping[str, list[str]], is_print: bool) -> str:
    if is_print:
        inner: str = escape(line.text)
    elif line.post:
        inner = format_html('<button type="button" tabindex="-1" data-post="{}">{}</button>', line.post, line.text)
    elif line.href:
        inner = format_html('<a tabindex="-1" href="{}">{}</a>', line.href, line.text)
    else:
        inner = _with_links(line.text, rows_numbered)
    return f'<div class="line {line.style}">{inner}</div>'


def _with_links(text: str, rows_numbered: Mapping[str, list[str]]) -> str:
    parts, end = [], 0
    for number in cited(text) if rows_numbered else ():
        if len(rows := rows_numbered.get(number[0], [])) == 1:
            parts += [
                escape(text[end : number.start()]),
                f'<a tabindex="-1" href="#{escape(rows[0])}">{number[0]}</a>',
            ]
            end = number.end()
    return "".join(parts) + escape(text[end:])
