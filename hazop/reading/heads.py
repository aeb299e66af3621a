"""The block above a table that names the node, its drawings and its date."""

import re
from collections.abc import Iterator, Sequence

from hazop.reading.corrections import Job
from hazop.reading.results import Note, Sheet
from hazop.reading.vocabulary import HEAD_LABELS, key
from silapp.calc.messages import Message
from silapp.tabular.dates import read_date

NODE_TITLE = re.compile(r"(study |hazop )?(node|nod|knoten|knooppunt)[ .#-]*(no|nr)?[ .]*[A-Z]?-?\d", re.IGNORECASE)
_TEXT_FIELDS = ("unit", "equipment", "documents", "signature", "boundaries", "design_intent")


def label_field(text: str) -> str:
    return HEAD_LABELS.get(key(re.split("[(（]", text)[0]), "") if len(text) < 60 else ""


def is_label_row(row: list[str]) -> bool:
    """Labels side by side, with their values in the row below."""
    cells = [cell for cell in row if cell]
    labels = sum(bool(label_field(cell)) for cell in cells)
    return labels >= 2 and labels > 0.7 * len(cells)


def read_head(rows: Sequence[list[str]]) -> list[Note]:
    """Every text in the rows, paired with its label if it has one."""
    notes: list[Note] = []
    index = 0
    while index < len(rows):
        row, below = rows[index], rows[index + 1] if index + 1 < len(rows) else []
        if is_label_row(row) and any(below) and not label_field(next(filter(None, below)).partition(":")[0]):
            notes += [Note(a.rstrip(": "), b) for a, b in zip(row, below, strict=True) if b]
            index += 1
        else:
            notes += _pairs([cell for cell in row if cell])
        index += 1
    return notes


def _pairs(cells: list[str]) -> Iterator[Note]:
    label = ""
    for cell in cells:
        before, colon, after = cell.partition(":")
        if cell.endswith(":") or (label_field(cell) and not after and not (label and len(cells) == 2)):
            if label and not label_field(label):
                yield Note("", label)
            label = cell.rstrip(": ")
        elif colon and label_field(before) and not (label and NODE_TITLE.match(cell)):
            label = ""
            yield from _labelled_lines(cell)
        else:
            yield Note(label, cell)
            label = ""
    if label and not label_field(label):
        yield Note("", label)


def _labelled_lines(cell: str) -> list[Note]:
    notes: list[Note] = []
    for line in cell.split("\n"):
        label, colon, text = line.partition(":")
        if not notes or (colon and label_field(label)):
            notes.append(Note(label.strip(), text.strip()))
        else:
            notes[-1] = Note(notes[-1].label, f"{notes[-1].text}\n{line}".strip())
    return notes


def _is_title(note: Note) -> bool:
    return label_field(note.label) == "title" or bool(NODE_TITLE.match(str(note)))


def node_title(notes: list[Note]) -> str:
    parts = [note.text if label_field(note.label) else str(note) for note in notes if _is_title(note)]
    if len(parts) == 1 and len(parts[0]) < 10:
        # Only a number, so the name is in the next cell.
        after = notes[next(index for index, note in enumerate(notes) if _is_title(note)) + 1 :][:1]
        parts += [note.text for note in after if key(note.label) in ("", "description", "title", "name")]
    return " ".join(dict.fromkeys(parts)) or head_value(notes, "name")


def head_value(notes: list[Note], name: str) -> str:
    return next((note.text for note in notes if label_field(note.label) == name), "")


def apply_head(sheet: Sheet, notes: list[Note], date_order: str, job: Job) -> None:
    for note in notes:
        name = label_field(note.label)
        if note.text in sheet.title and (_is_title(note) or name == "name"):
            continue
        if name in _TEXT_FIELDS and getattr(sheet, name) in ("", note.text):
            setattr(sheet, name, note.text)
        elif name == "date" and (day := read_date(note.text, date_order)) and sheet.date in (None, day):
            sheet.date = day
        elif note not in sheet.notes[-50:]:
            sheet.notes.append(note)
            if name == "date" and sheet.date is None:
                job.warn(unclear_date(note.text), sheet.source)


def unclear_date(text: str) -> Message:
    return Message("“{text}” is not a date with a single reading, and is kept as a note.", text=text)
