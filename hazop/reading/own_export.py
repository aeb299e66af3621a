"""Reads our own Excel and CSV to the letter: here "ditto" is a word, and two equal causes are two causes."""

import datetime
import re
from collections import Counter
from dataclasses import replace

from pydantic import ValidationError

from hazop.calc.notation import DASHES
from hazop.reading.actions import split_owner_due
from hazop.reading.cells import CellReader
from hazop.reading.columns import examples_of
from hazop.reading.corrections import Job
from hazop.reading.headings import meaning
from hazop.reading.heads import label_field, unclear_date
from hazop.reading.lists import is_bracketed
from hazop.reading.own_details import Details, digest
from hazop.reading.results import Action, Column, Note, Row, Safeguard, Sheet, Table
from hazop.reading.tree import tidy_number
from hazop.reading.vocabulary import key
from silapp.calc.messages import Message
from silapp.calc.references import ROW_NUMBER
from silapp.tabular import own_tables
from silapp.tabular.dates import read_date
from silapp.tabular.grid import Grid, column_letters
from silapp.tabular.own_tables import Mark, read_list, read_mark

_FIELDS = {"number", "variable", "guide_word", "event", "cause", "consequence", "safeguards", "barriers", "sil"}
_FIELDS |= {"sif", "actions", "owner_due", "comment", "node"}
# Calculated, or the same for the whole file.
_IMPLIED = {"risk", "method", "metod", "table", "tabell", "plant", "fabrik"}
_ISO_DATE = re.compile(r"(?:^| )([0-9]{4}-[0-9]{2}-[0-9]{2})$")


def find_mark(grid: Grid) -> tuple[int, int, Mark] | None:
    cells = ((r, c, cell) for r, line in enumerate(grid.rows[:10]) for c, cell in enumerate(line))
    return next(((r, c, mark) for r, c, cell in cells if (mark := read_mark(cell))), None)


class OwnExport:
    def __init__(self, grid: Grid, job: Job, top: int, column: int, mark: Mark) -> None:
        self.grid, self.job, self.top, self.column, self.mark = grid, job, top, column, mark
        self.sheet: Sheet | None = None
        self.place: tuple[str, int | None] = (mark.kind, None)
        self.head: dict[str, str] = {}
        self.head_columns: dict[str, int] = {}

    def read(self) -> None:
        if self.mark.kind not in ("", "hazop", "screening"):
            self._leave_out(self.grid.name)
            return
        body = self._read_form()
        for index in body:
            line = self.grid.rows[index]
            details = self._details(line[self.column], index + 1)
            if not self.mark.kind:
                self._follow_sheet(line, details)
            if self.sheet and not (details and details.is_empty):
                self.sheet.rows.append(self._row(self.sheet, line, details, index + 1))
                self._keep_comments(self.sheet.rows[-1].notes, index)
        for (index, _), text in self.grid.comments.items() if self.sheet else ():
            self.job.contents.sheets[-1].notes.append(Note(str(index + 1), text))

    def _read_form(self) -> list[int]:
        """Reads the head and the headings, and gives the rows that are left."""
        rows = self.grid.rows
        body: list[int] = []
        strays: list[int] = []
        headings, header_row = ([""] * self.grid.width if self.mark.kind else rows[self.top]), self.top
        for index, line in enumerate(rows):
            tag = line[self.column]
            if tag == own_tables.HEADINGS:
                headings, header_row = [new or old for new, old in zip(line, headings, strict=True)], index
            elif tag == own_tables.LABELS and index + 1 < len(rows):
                self.head |= {label_field(a): b for a, b in zip(line, rows[index + 1], strict=True) if a}
            elif index != self.top and tag != own_tables.FORM and any(line):
                (body if any(headings) and index > self.top else strays).append(index)
        self._set_columns(headings, [rows[index] for index in body], header_row + 1)
        if self.mark.kind:
            self._open(self.mark.kind).notes += [Note("", text) for index in strays for text in rows[index] if text]
        return body

    def _set_columns(self, headings: list[str], body: list[list[str]], header_row: int) -> None:
        is_our_scale = self.mark.scale == own_tables.scale_of(self.job.calibration)
        self.job.contents.own_scales.add(self.mark.scale)
        if not is_our_scale:
            self.job.warn_once(Message("The file was rated with other classes than this study has."))
        ratings = ("classes", "likelihood") if is_our_scale else ("foreign_severity", "foreign_likelihood")
        columns, seen = [], Counter[str]()
        for index, text in enumerate(headings):
            heading = " ".join(text.split()) or f"({column_letters(index)})"
            name = _field(heading, *ratings)
            if index == self.column or key(heading) in _IMPLIED:
                continue
            if not self.mark.kind and name == "note" and (label := label_field(heading)):
                self.head_columns.setdefault(label, index)
            elif (examples := examples_of(body, index)) or text:
                seen[heading] += 1
                heading += f" ({seen[heading]})" if seen[heading] > 1 else ""
                columns.append(Column(index, heading, self.job.corrections.columns.get(heading, name), True, examples))
        self.job.contents.tables.append(Table(self.grid.name, header_row, columns))
        self.reader = CellReader(columns, body, self.grid.name, self.job)

    def _details(self, text: str, number: int) -> Details | None:
        try:
            return Details.model_validate_json(text) if text and "\\u0000" not in text else None
        except ValidationError:
            cause = Message("The data in the last column is damaged, so the row comes without credit and reasons.")
            self.job.warn(cause, self.grid.name, number)
            return None

    def _follow_sheet(self, line: list[str], details: Details | None) -> None:
        head = {label: line[index] for label, index in self.head_columns.items()}
        is_retitled = head.get("name", "") not in ("", self.head.get("name"))
        place = (details.kind, details.sheet) if details else self.place
        if place != self.place or is_retitled or not self.head:
            self.place, self.head, self.sheet = place, head, None
            if place[0] in ("", "hazop", "screening"):
                self._open(place[0])
            else:
                self._leave_out(head.get("name", ""))

    def _leave_out(self, name: str) -> None:
        cause = Message("Only screening and HAZOP sheets come in from Excel and CSV. JSON brings all kinds.")
        self.job.warn_once(cause, name)

    def _open(self, kind: str) -> Sheet:
        head = self.head
        sheet = Sheet("screening" if kind == "screening" else "hazop", self.grid.name, head.get("name", ""))
        for name in ("unit", "equipment", "documents", "signature", "boundaries", "design_intent"):
            setattr(sheet, name, head.get(name, ""))
        sheet.notes = [Note("", head["notes"])] if head.get("notes") else []
        if date := head.get("date"):
            sheet.date = self._date(date, sheet.notes, None)
        self.sheet = sheet
        self.job.contents.sheets.append(sheet)
        return sheet

    def _date(self, text: str, notes: list[Note], number: int | None) -> datetime.date | None:
        if not (day := read_date(text, self.reader.date_order)):
            notes.append(Note("", text))
            self.job.warn(unclear_date(text), self.grid.name, number)
        return day

    def _row(self, sheet: Sheet, line: list[str], details: Details | None, number: int) -> Row:
        reader = self.reader
        given = reader.text(line, "number")
        row = Row(number, given if re.fullmatch(ROW_NUMBER, given) else tidy_number(given), details=details)
        for name in ("variable", "guide_word", "description", "event", "cause", "consequence", "sif", "comment"):
            setattr(row, name, reader.text(line, name))
        row.node = reader.text(line, "node")
        if sheet.kind == "hazop" and sheet.rows:
            _continue(row, sheet.rows[-1], details.starts if details else None)
        figures = list(line)
        for column in reader.of["sil"]:
            figures[column.index] = "".join(read_list(line[column.index])).replace("?", "")
        reader.read_ratings(row, figures)
        row.safeguards = [_safeguard(text, details) for text in read_list(reader.text(line, "safeguards"))]
        self._read_actions(row, line)
        row.notes += [Note(c.heading, line[c.index]) for c in reader.of["note"] if line[c.index]]
        return row

    def _read_actions(self, row: Row, line: list[str]) -> None:
        unused = list(row.details.actions) if row.details else []
        for text in read_list(self.reader.text(line, "actions")):
            row.actions.append(action := Action(text))
            if known := next((found for found in unused if found.text == digest(text)), None):
                unused.remove(known)
                action.details, action.identity = known, f"{known.number} {known.text}"
        owners = read_list(cell := self.reader.text(line, "owner_due"))
        if owners and len(owners) != len(row.actions):
            row.notes.append(Note(self.reader.of["owner_due"][0].heading, cell))
            self.reader.warn(
                row, Message("“{text}” cannot be paired with an action, and is kept as a note.", text=cell)
            )
            return
        for action, text in zip(row.actions, owners, strict=False):
            iso = _ISO_DATE.search(text)
            owner, due = (text[: iso.start()], iso[1]) if iso else (text, "")
            if not iso and re.search(r"\d[-./]\d|\d \w+ \d", text):
                owner, due = split_owner_due(text)
            action.owner = "" if owner in DASHES else owner
            action.due = self._date(due, row.notes, row.source_row) if due else None

    def _keep_comments(self, notes: list[Note], index: int) -> None:
        for column in range(self.grid.width) if self.grid.comments else ():
            if text := self.grid.comments.pop((index, column), ""):
                notes.append(Note(f"{column_letters(column)}{index + 1}", text))


def _field(heading: str, severity: str, likelihood: str) -> str:
    name, sure = meaning(heading)
    if name == "s" or heading[:2].upper() == "K ":
        return likelihood if name == "s" else severity
    return name if sure and name in _FIELDS and label_field(heading) != "notes" else "note"


def _continue(row: Row, last: Row, starts: int | None) -> None:
    """A level goes on from above unless the file says that it starts, or someone has written another text in it."""
    deviation = (row.variable or last.variable, row.guide_word or last.guide_word)
    row.starts_deviation = starts == 0 or deviation != (last.variable, last.guide_word)
    row.starts_cause = row.starts_deviation or starts == 1 or row.cause not in ("", last.cause)
    if not row.starts_deviation:
        row.variable, row.guide_word = deviation
    elif starts != 0:
        row.variable = deviation[0]
    if not row.starts_cause:
        row.cause = last.cause


def _safeguard(text: str, details: Details | None) -> Safeguard:
    """A line that was added or changed in the spreadsheet gets no credit."""
    plain = Safeguard(text[1:-1].strip() if is_bracketed(text) else text)
    known = next((found for found in details.safeguards if found.text == digest(text)), None) if details else None
    if not known:
        return plain
    name = text if known.credit == "counted" else text[1:-1]
    return replace(plain, name=name, credited=bool(known.credit), reason=known.reason, facts=known.barrier)
