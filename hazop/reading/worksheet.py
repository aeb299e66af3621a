"""Walks down one sheet of a file, and cuts it into nodes at head blocks, section rows and node columns."""

import re
from collections import defaultdict

from hazop.reading.cells import CellReader
from hazop.reading.corrections import Job
from hazop.reading.headers import DEVIATION, Header
from hazop.reading.headings import meaning
from hazop.reading.heads import (
    NODE_TITLE,
    apply_head,
    head_value,
    is_label_row,
    label_field,
    node_title,
    read_head,
)
from hazop.reading.results import Column, Note, Row, Sheet
from hazop.reading.tree import Tree, is_ditto
from silapp.calc.messages import Message
from silapp.tabular.grid import Grid, column_letters

_NAMELESS = re.compile(r"(sheet|blad|tabelle|ark|table|worksheet) ?\d*", re.IGNORECASE)
# What the formulas of a template show in rows that nobody has filled in.
_IDLE = frozenset({"0", "-", "FALSE", "#N/A", "#VALUE!"})
_ERROR = re.compile(r"#(REF!|N/A|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")


class Worksheet:
    def __init__(self, grid: Grid, job: Job) -> None:
        self.grid, self.job = grid, job
        self.sheets: dict[tuple[str, str], Sheet] = {}
        self.sheet: Sheet | None = None
        self.head_rows: list[list[str]] = []
        self.sections: list[Note] = []
        self.node: list[str] = []
        self.made: list[tuple[CellReader, Row]] = []
        self.merged: dict[int, dict[int, str]] = defaultdict(dict)
        self.wide = {(m.top, m.left) for m in grid.merges if m.right - m.left >= 2}
        for merge in grid.merges:
            for index in range(merge.top + 1, merge.bottom + 1):
                self.merged[index][merge.left] = grid.rows[merge.top][merge.left]

    def read(self, tables: list[tuple[Header, range, CellReader]]) -> list[Sheet]:
        for line in self.grid.rows[: tables[0][0].top]:
            if deviation := _named_deviation(line):
                self.sections.append(deviation)
            else:
                self.head_rows.append(line)
        self.reader = tables[0][2]
        self.tree = Tree(self.reader)
        for header, body, reader in tables:
            self.head_rows += [self.grid.rows[index] for index in header.asides]
            # A section row just above a header is the title of a page.
            self.head_rows += [[section.text] for section in self.sections if not section.label]
            self.sections = [section for section in self.sections if section.label]
            if reader is not self.reader:
                self.reader = reader
                self.tree.use(reader)
            self._read_body(body)
        self._close()
        return list(self.sheets.values())

    def _read_body(self, body: range) -> None:
        story = [c for name in (*DEVIATION, "event", "cause", "consequence") for c in self.reader.of[name]]
        texts, numbers = _indexes(story), _indexes(self.reader.of["number"])
        first_text, remarks = min(texts), _indexes(self.reader.of["note"] + self.reader.of["comment"])
        for index in body:
            line = self.grid.rows[index]
            filled = [column for column, cell in enumerate(line) if cell]
            if not filled:
                continue
            if self._is_head(line, filled, first_text):
                self.head_rows.append(line)
            elif section := self._section(index, line, filled, first_text):
                self.sections.append(section)
            elif all(column in numbers or (column not in texts and line[column] in _IDLE) for column in filled):
                cause = Message("This row, and others with nothing but a number, are left out.")
                self.job.warn_once(cause, self.grid.name, index + 1)
            elif not self.sheet and remarks.issuperset(filled):
                self.head_rows.append(line)
            else:
                self._read_line(index, line, filled)

    def _is_head(self, line: list[str], filled: list[int], first_text: int) -> bool:
        if self.head_rows and self.sheet and is_label_row(self.head_rows[-1]):
            return True
        first = line[filled[0]]
        if filled[0] > first_text or first[0].isdigit():
            return False
        label, colon, _ = first.partition(":")
        in_node_column = filled[0] in _indexes(self.reader.of["node"])
        if NODE_TITLE.match(first) and len(filled) <= (1 if in_node_column else 2):
            return True
        name = label_field(label)
        if not name and not NODE_TITLE.match(first):
            return first.endswith(":") and filled[0] < first_text and not meaning(label).name
        if name and is_label_row(line):
            return True
        if self.reader.text(line, "cause") and self.reader.text(line, "consequence"):
            return first.endswith(":") or (name == "title" and not in_node_column)
        is_number = filled[0] in _indexes(self.reader.of["number"])
        return bool(colon) or is_number or name == "title" or (bool(self.head_rows) and len(filled) == 2)

    def _section(self, index: int, line: list[str], filled: list[int], first_text: int) -> Note | None:
        if len(filled) > 2 or filled[0] > first_text:
            return None
        if (deviation := _named_deviation(line)) or len(filled) > 1:
            return deviation
        text = line[filled[0]]
        in_margin = filled[0] < first_text and filled[0] not in _indexes(self.reader.of["node"])
        is_words = not _indexes(self.reader.lists + self.reader.of["comment"] + self.reader.assigning) & {*filled}
        if (index, filled[0]) in self.wide or (in_margin and is_words and re.search(r"[^\W\d]{4}", text)):
            return Note("", text)
        return None

    def _read_line(self, index: int, line: list[str], filled: list[int]) -> None:
        merged = self.merged.get(index, {})
        node = [line[column.index] for column in self.reader.of["node"]]
        node = [part for part in node if part and not is_ditto(part)]
        if any(part not in self.node for part in node):
            self.node = node
            self._open(" ".join(dict.fromkeys(node)))
        elif self.head_rows or not self.sheet:
            self._open("")
        if not self.sheet or _indexes(self.reader.of["node"]).issuperset(filled):
            return
        if new := self.tree.read(index + 1, line, merged, self._banners(line)):
            self.sheet.rows.append(new)
            self.made.append((self.reader, new))
        if row := self.tree.last:
            self._keep_sections(row.notes, index + 1)
            if self.grid.comments or "#" in "".join(line):
                for column in filled:
                    self._check_cell(row, index, column)

    def _check_cell(self, row: Row, index: int, column: int) -> None:
        if comment := self.grid.comments.pop((index, column), ""):
            row.notes.append(Note(f"{column_letters(column)}{index + 1}", comment))
        if _ERROR.fullmatch(cell := self.grid.rows[index][column]):
            cause = Message("Column {column} holds the error {error}.", column=column_letters(column), error=cell)
            self.job.warn(cause, self.grid.name, index + 1)

    def _banners(self, line: list[str]) -> dict[str, str]:
        """Take out the section rows that give a part of the deviation which the line leaves out."""
        parts: dict[str, str] = {}
        for section in self.sections[::-1]:
            name = section.label or self._missing_part(line)
            if name and name not in parts and not self.reader.text(line, name):
                parts[name] = section.text
                self.sections.remove(section)
        return parts

    def _missing_part(self, line: list[str]) -> str:
        of = self.reader.of
        if of["guide_word"] and not (of["variable"] or of["description"]):
            return "variable"
        return "" if of["event"] or any(self.reader.text(line, part) for part in DEVIATION) else "description"

    def _keep_sections(self, notes: list[Note], number: int | None) -> None:
        for section in self.sections:
            notes.append(Note("", section.text))
            cause = Message("The section row “{text}” is kept as a note.", text=section.text)
            self.job.warn(cause, self.grid.name, number)
        self.sections = []

    def _open(self, node: str) -> None:
        """Go on with the node that the head or the node column names, or begin it."""
        notes = read_head(self.head_rows)
        self.head_rows = []
        title, equipment = node or node_title(notes), head_value(notes, "equipment")
        if not title and self.sheet:
            title = equipment if self.sheet.equipment not in ("", equipment) and equipment else self.sheet.title
        elif not title:
            title = equipment if equipment and _NAMELESS.fullmatch(self.grid.name) else self.grid.name
        is_screening = self.reader.of["event"] and not any(self.reader.of[name] for name in DEVIATION)
        fresh = Sheet("screening" if is_screening else "hazop", self.grid.name, title)
        sheet = self.sheets.setdefault((fresh.kind, title), fresh)
        if sheet is not self.sheet:
            self.sheet, self.tree = sheet, Tree(self.reader)
        apply_head(sheet, notes, self.reader.date_order, self.job)

    def _close(self) -> None:
        if self.head_rows or not self.sheet:
            self._open("")
        for reader, row in self.made:
            reader.finish(row)
        last = list(self.sheets.values())[-1]
        self._keep_sections(last.notes, None)
        last.notes += [Note(f"{column_letters(c)}{r + 1}", text) for (r, c), text in self.grid.comments.items()]


def _named_deviation(line: list[str]) -> Note | None:
    """A row such as "Parameter: Flow", as the field that it names and its text."""
    cells = [cell for cell in line if cell]
    label, _, text = " ".join(cells).partition(":")
    if len(cells) <= 2 and text.strip() and meaning(label).sure and meaning(label).name in DEVIATION:
        return Note(meaning(label).name, text.strip())
    return None


def _indexes(columns: list[Column]) -> set[int]:
    return {column.index for column in columns}
