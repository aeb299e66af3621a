"""CSV and TSV, with any separator and line end."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from silapp.calc.messages import Message, Refusal
from silapp.tabular import limits
from silapp.tabular.grid import Grid, make_grid

_SEPARATORS = "\t;,|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[^\w\r\n]*\r?\n?', re.IGNORECASE)
_CODE_FENCE = re.compile(r"\A```\w*\r?\n|\n```\s{0,9}\Z")
# An apostrophe keeps a spreadsheet from running such text as a formula. It is no part of the text.
_GUARDED_FORMULA = re.compile(r"'+[-=+@]")
_QUOTED = re.compile(r'(?<![^\t;,| \r\n])"(?:[^"]++|"")*+"')
# Prose has a space after its punctuation, and numbers have commas within them.
_BARE_SEPARATOR = re.compile(r"\t|[;|](?! )|(?<!\d),(?! )|,(?![ \d])")
_SAMPLE_ROWS = 200


def read_delimited(text: str, name: str) -> Grid:
    text = text.replace("\x00", "").rstrip("\x1a")
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    if stated := _SEPARATOR_LINE.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        lines = _QUOTED.sub("x", text[:200_000]).splitlines()[:_SAMPLE_ROWS]
        separator = max(_SEPARATORS, key=lambda candidate: _fit(lines, candidate))
    return make_grid(name, _records(text, separator, name), [], limits.Budget())


def _fit(lines: list[str], separator: str) -> float:
    """The right separator cuts most lines into the same number of cells, and leaves no other in them."""
    widths = Counter(line.count(separator) + 1 for line in lines if separator in line)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    fit = 0.0
    for line in filter(lambda line: separator in line, lines):
        rivals = len(_BARE_SEPARATOR.findall(line.replace(separator, "x")))
        fit += (2 if line.count(separator) + 1 == usual else 1) / (1 + 2 * rivals)
    return fit * min(usual, 4)


def _records(text: str, separator: str, name: str) -> Iterator[list[str]]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in io.StringIO(text, newline=""):
            taken.append(line)
            yield line
        taken.append("")

    number = 0
    try:
        for number, row in enumerate(csv.reader(lines(), delimiter=separator, skipinitialspace=True), 1):
            if len(taken) > 1 and not _well_quoted("".join(taken), separator):
                raise _open_quote(name, number)
            taken.clear()
            yield [cell[1:] if cell[:1] == "'" and _GUARDED_FORMULA.match(cell) else cell for cell in row]
    except csv.Error:
        raise (_open_quote if len(taken) > 1 else limits.too_long)(name, number + 1) from None


def _well_quoted(record: str, separator: str) -> bool:
    """A stray quote would otherwise swallow the rows below it."""
    between = re.escape(separator)
    cell = f' *+(?:"(?:[^"]++|"")*+" *+|(?!")[^{between}\r\n]*+)'
    return re.fullmatch(f"{cell}(?:{between}{cell})*+[\r\n]*", record) is not None


def _open_quote(name: str, row: int) -> Refusal:
    return Refusal(Message("“{sheet}”, row {row}: a quotation mark is opened but not closed.", sheet=name, row=row))
