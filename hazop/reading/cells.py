"""Puts the cells of one line of a table into a row: ratings, safeguards, actions and notes."""

import re
from collections import defaultdict
from collections.abc import Sequence

from hazop.calc.notation import DASHES
from hazop.reading.actions import assign, split_owner_due
from hazop.reading.corrections import Job
from hazop.reading.lists import Item, is_bracketed, split_list
from hazop.reading.ratings import map_likelihood, map_severity, read_own_rating
from hazop.reading.results import Action, Column, Note, Row, Safeguard
from hazop.reading.vocabulary import NO, NOTHING, YES, key, words
from silapp.calc.messages import Message
from silapp.calc.references import is_reference
from silapp.tabular.dates import order_of

REFERENCE = re.compile(
    r"(?:see|se|siehe|zie|same as|refer to) (?:[^\W\d]+\.? |#){0,2}(\d+(?:\.\d+)*)\.?", re.IGNORECASE
)
OUTLINE_NUMBER = re.compile(r"(\d+(?:\.\d+)+)\.?\s+|(\d+)\.\s+")
_OF_AN_ACTION = frozenset({"status", "priority", "response", "prioritet", "prioritat", "prioriteit"})
_OWN_RATINGS = ("classes", "likelihood", "barriers", "sil")


class CellReader:
    def __init__(self, columns: list[Column], body: Sequence[list[str]], sheet: str, job: Job) -> None:
        self.sheet, self.job = sheet, job
        self.of: dict[str, list[Column]] = defaultdict(list)
        for column in columns:
            self.of[column.field].append(column)
        self.ratings = [c for c in columns if c.field.startswith((*_OWN_RATINGS, "foreign_"))]
        self.lists = [*self.of["safeguards"], *self.of["credited_safeguards"], *self.of["actions"]]
        self.assigning = [*self.of["owner_due"], *self.of["owner"], *self.of["due"]]
        self.numbered = self._numbers_are_in_the_text(body)
        self.date_order = job.corrections.date_order or order_of(
            split_owner_due(line)[1]
            for column in (*self.of["due"], *self.of["owner_due"])
            for cell in {line[column.index] for line in body}
            for line in cell.split("\n")
        )

    def _numbers_are_in_the_text(self, body: Sequence[list[str]]) -> bool:
        """PHA programs print "1.2.1 Valve fails". A cell with a list of its own starts again from 1."""
        story = [c.index for name in ("cause", "consequence") for c in self.of[name]]
        # A line of one cell may be a section row, so it counts only when it has a number.
        cells = [
            line[index]
            for line in body[:300]
            for index in story
            if line[index] and (sum(map(bool, line)) > 1 or OUTLINE_NUMBER.match(line[index]))
        ]
        marks = [mark for cell in cells if (mark := OUTLINE_NUMBER.match(cell))]
        # In "1.5 bar" the number is a quantity.
        marks = [mark for mark in marks if mark[2] or not mark.string[mark.end()].islower()]
        is_outline = len({mark[0] for mark in marks}) > 1
        return is_outline and len(marks) >= 0.8 * len(cells)

    def text(self, line: list[str], field: str, joint: str = "\n") -> str:
        columns = self.of[field]
        if len(columns) < 2:
            return line[columns[0].index] if columns else ""
        return joint.join(dict.fromkeys(filter(None, (line[column.index] for column in columns))))

    def warn(self, row: Row, message: Message) -> None:
        self.job.warn(message, self.sheet, row.source_row)

    def read_ratings(self, row: Row, line: list[str]) -> None:
        for column in self.ratings:
            if not (text := line[column.index]):
                continue
            if column.field == "foreign_likelihood":
                map_likelihood(row, column.heading, text, self.job)
            elif column.field.startswith("foreign_"):
                map_severity(row, column.heading, text, column.field.partition(":")[2], self.job)
            elif read_own_rating(row, column.field, text, self.job):
                continue
            else:
                self.warn(
                    row,
                    Message(
                        "“{text}” cannot be read as “{heading}”. It is kept only as a note.",
                        text=text,
                        heading=column.heading,
                    ),
                )
            row.notes.append(Note(column.heading, text))
        apart = [line[c.index] for c in self.ratings if c.field.startswith("classes:")]
        row.too_small = row.too_small or (bool(apart) and DASHES.issuperset(apart))

    def read_texts(self, row: Row, line: list[str]) -> None:
        """Add to what the row has, since a scenario may go on for several lines."""
        self._read_safeguards(row, line)
        actions = self._read_actions(row, line)
        for name in ("sif", "comment"):
            before, text = getattr(row, name), self.text(line, name)
            if text and not f"\n{before}".endswith(f"\n{text}"):
                setattr(row, name, f"{before}\n{text}".lstrip("\n"))
        for column in self.of["note"]:
            if not (text := line[column.index]):
                continue
            if len(actions) == 1 and not _OF_AN_ACTION.isdisjoint(words(column.heading)):
                actions[0].notes += (Note(column.heading, text),)
            else:
                row.notes.append(Note(column.heading, text))

    def _items(self, row: Row, column: Column, line: list[str]) -> list[Item]:
        text = line[column.index]
        if not text or text in DASHES:
            return []
        if len(text) < 20 and key(text) in NOTHING:
            row.notes.append(Note(column.heading, text))
            return []
        return split_list(text, self.numbered)

    def _read_safeguards(self, row: Row, line: list[str]) -> None:
        added = []
        for column in (*self.of["safeguards"], *self.of["credited_safeguards"]):
            for item in self._items(row, column, line):
                added.append(Safeguard(item.text, credited=column.field == "credited_safeguards"))
        for column in self.of["credit"]:
            flags = [key(item.text) for item in split_list(line[column.index])]
            if len(flags) == len(added) and set(flags) <= YES | NO:
                for safeguard, flag in zip(added, flags, strict=True):
                    safeguard.credited = flag in YES
            elif flags:
                row.notes.append(Note(column.heading, line[column.index]))
        row.safeguards += added

    def _read_actions(self, row: Row, line: list[str]) -> list[Action]:
        added = [
            Action(item.text, number=item.number)
            for column in self.of["actions"]
            for item in self._items(row, column, line)
        ]
        for column in self.assigning:
            note = Note(column.heading, line[column.index])
            if not note.text or note.text in DASHES:
                continue
            if not assign(added, column.field, note, self.date_order, lambda cause: self.warn(row, cause)):
                row.notes.append(note)
                self.warn(
                    row,
                    Message("“{text}” cannot be paired with an action, and is kept as a note.", text=note.text),
                )
        row.actions += added
        return added

    def finish(self, row: Row) -> None:
        """Drop what the lines of one scenario repeated, and settle which safeguards the file credits."""
        row.notes = list(dict.fromkeys(row.notes))
        if len(row.actions) > 1:
            row.actions = list({(a.text, a.owner, a.due, a.notes): a for a in row.actions}.values())
        named: dict[str, Safeguard] = {}
        for safeguard in row.safeguards:
            first = named.setdefault(" ".join(safeguard.name.casefold().split()), safeguard)
            first.credited = first.credited or safeguard.credited
        row.safeguards = list(named.values())
        claimed = []
        for safeguard in row.safeguards:
            if is_bracketed(safeguard.name):
                safeguard.name, safeguard.credited = safeguard.name[1:-1].strip(), False
            elif REFERENCE.fullmatch(safeguard.name) or is_reference(safeguard.name):
                safeguard.credited = False
            else:
                claimed.append(safeguard)
        if claimed and not (self.of["credit"] or self.of["credited_safeguards"]):
            self._credit_by_count(row, claimed)

    def _credit_by_count(self, row: Row, claimed: list[Safeguard]) -> None:
        if row.file_barriers is None:
            cause = Message("Safeguards get no credit here, nor in any other row that gives no number of barriers.")
            self.job.warn_once(cause, self.sheet, row.source_row)
        elif row.file_barriers >= len(claimed):
            for safeguard in claimed:
                safeguard.credited = True
        elif row.file_barriers:
            self.warn(
                row,
                Message(
                    "The file credits {count} of {listed} safeguards but not which, so none gets credit.",
                    count=row.file_barriers,
                    listed=len(claimed),
                ),
            )
