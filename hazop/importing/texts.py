"""Fits a file's texts into fields, without losing any."""

import zlib
from collections.abc import Iterable

from hazop.reading.results import Note
from silapp.plants.models import NAME_LENGTH


def one_line(text: str) -> str:
    return " ".join(text.split())


def fitted(text: str, limit: int, label: object, notes: list[Note]) -> str:
    """One line of at most `limit` characters. A longer text is added to the notes in full."""
    line = one_line(text.replace("\n", "; "))
    if len(line) <= limit:
        return line
    notes.append(Note(str(label), text))
    return line[: limit - 1] + "…"


def register_name(text: str) -> str:
    """Long texts that begin alike still get names of their own."""
    name = one_line(text)
    if len(name) <= NAME_LENGTH:
        return name
    return f"{name[: NAME_LENGTH - 10]}… {zlib.crc32(name.casefold().encode()):08x}"


def paragraphs(parts: Iterable[object]) -> str:
    return "\n".join(filter(None, map(str, parts)))
