"""Decides whether a line of a table starts a deviation, a cause or a scenario, or goes on with one."""

import re
import unicodedata
from functools import lru_cache
from operator import attrgetter

from hazop.reading.cells import OUTLINE_NUMBER, CellReader
from hazop.reading.lists import split_list
from hazop.reading.results import Note, Row
from hazop.reading.vocabulary import AS_ABOVE, key
from silapp.calc.messages import Message

_DITTO = re.compile(r"""[-–— ]*(["”“„〃»↑]|''|,,)[-–— ]*|do\.|-\s?do\s?-""", re.IGNORECASE)
_STORY = ("variable", "guide_word", "description", "event", "cause", "consequence")
_story = attrgetter(*_STORY)


@lru_cache(maxsize=4096)
def is_ditto(cell: str) -> bool:
    return not cell[-1:].isdigit() and (key(cell) in AS_ABOVE or bool(_DITTO.fullmatch(cell)))


class Tree:
    """Reads the lines of one node in order."""

    def __init__(self, reader: CellReader) -> None:
        self.last: Row | None = None
        self.use(reader)

    def use(self, reader: CellReader) -> None:
        self.reader = reader
        self.above: dict[int, str] = {}
        self.last_line: list[str] = []
        self.last_ratings: list[str] = []

    def read(self, number: int, own: list[str], merged: dict[int, str], banners: dict[str, str]) -> Row | None:
        """The new row, or None for a line that only adds to the last one.

        `merged` has the text of cells that reach down from above. `banners` has the parts of the
        deviation that section rows gave.
        """
        line = self._written_out(own, merged, number)
        row = Row(source_row=number, number=tidy_number(self.reader.text(line, "number")))
        for name in _STORY:
            setattr(row, name, banners.get(name) or self.reader.text(line, name))
        if self.reader.numbered:
            _take_numbers_out(row)
        is_bare = not any(_story(row))
        self._inherit(row)
        ratings = [line[column.index] for column in self.reader.ratings]
        if self.last and self._only_introduces(self.last, row):
            _complete(self.last, row)
            self.reader.read_ratings(self.last, line)
            self.reader.read_texts(self.last, line)
            self.last_line, self.last_ratings = line, ratings
            return None
        if self.last and self._goes_on(self.last, row, line, ratings, is_bare):
            self._add_to(self.last, row, line, ratings)
            return None
        self._inherit_consequence(row, any(ratings))
        self.reader.read_ratings(row, line)
        self.reader.read_texts(row, line)
        self.last, self.last_line, self.last_ratings = row, line, ratings
        return row

    def _written_out(self, own: list[str], merged: dict[int, str], number: int) -> list[str]:
        line = list(own)
        for index, cell in enumerate(own):
            if not cell:
                line[index] = merged.get(index, "")
            elif len(cell) < 16 and is_ditto(cell):
                if index in self.above:
                    line[index] = self.above[index]
                else:
                    cause = Message("“{text}” has nothing above it to repeat.", text=cell)
                    self.reader.job.warn(cause, self.reader.sheet, number)
            else:
                self.above[index] = cell
        return line

    def _left_of(self, one: str, other: str) -> bool:
        of = self.reader.of
        return bool(of[one] and of[other]) and of[one][0].index < of[other][0].index

    def _inherit(self, row: Row) -> None:
        """A blank means "as above" only while the level above it in the tree stays the same."""
        if not (last := self.last):
            return
        for name, new, old in zip(_STORY, _story(row), _story(last)[:3], strict=False):
            if new and new != old and new.casefold().rstrip(".") == old.casefold().rstrip("."):
                setattr(row, name, old)
        stands_alone = row.description not in ("", last.description) and not (row.variable or row.guide_word)
        if not (stands_alone and self._left_of("description", "guide_word")):
            row.variable = row.variable or last.variable
            if row.variable == last.variable or self._left_of("guide_word", "variable"):
                row.guide_word = row.guide_word or last.guide_word
        if (row.variable, row.guide_word) == (last.variable, last.guide_word):
            row.description = row.description or last.description
            row.event = row.event or last.event
        row.starts_deviation = _story(row)[:4] != _story(last)[:4]
        if not row.starts_deviation:
            row.cause = row.cause or last.cause
        row.starts_cause = row.starts_deviation or row.cause != last.cause

    def _only_introduces(self, last: Row, row: Row) -> bool:
        """Some sheets are a staircase: a deviation or cause alone on a line, and the rest of it below."""
        if last.consequence or last.safeguards or last.actions or any(self.last_ratings):
            return False
        if last.number and row.number not in ("", last.number):
            return False
        before, now = _story(last), _story(row)
        return before != now and all(old in ("", new) for old, new in zip(before, now, strict=True))

    def _goes_on(self, last: Row, row: Row, line: list[str], ratings: list[str], is_bare: bool) -> bool:
        if row.starts_cause or row.consequence not in ("", last.consequence):
            return False
        before = self.last_ratings or [""] * len(ratings)
        if any(new and old and new != old for new, old in zip(ratings, before, strict=True)):
            return False
        if row.number not in ("", last.number):
            return is_bare and not any(ratings)
        # A line that is typed twice is two scenarios; one that repeats in order to add something is not.
        return line != self.last_line

    def _add_to(self, last: Row, row: Row, line: list[str], ratings: list[str]) -> None:
        if row.number not in ("", last.number):
            last.notes.append(Note(self.reader.of["number"][0].heading, row.number))
        if any(ratings) and ratings != self.last_ratings:
            self.reader.read_ratings(last, line)
            before = self.last_ratings or ratings
            self.last_ratings = [new or old for new, old in zip(ratings, before, strict=True)]
        self.reader.read_texts(last, line)
        cause = Message("This row, and others with no scenario of their own, are added to the scenario above.")
        self.reader.job.warn_once(cause, self.reader.sheet, row.source_row)

    def _inherit_consequence(self, row: Row, is_rated: bool) -> None:
        if row.consequence or row.starts_deviation or not self.last or not self.last.consequence:
            return
        if (is_rated and not row.starts_cause) or self._left_of("consequence", "cause"):
            row.consequence = self.last.consequence
        elif row.starts_cause:
            cause = Message("A new cause with no consequence does not take the one above, here or further down.")
            self.reader.job.warn_once(cause, self.reader.sheet, row.source_row)


def _complete(last: Row, row: Row) -> None:
    for name in ("number", *_STORY):
        setattr(last, name, getattr(row, name) or getattr(last, name))


def _take_numbers_out(row: Row) -> None:
    deepest = ""
    for name in _STORY:
        text = getattr(row, name)
        if (mark := OUTLINE_NUMBER.match(text)) and len(split_list(text, numbered=True)) == 1:
            setattr(row, name, text[mark.end() :])
            deepest = mark[1] if mark[1] and name in ("cause", "consequence") else deepest
    row.number = row.number or deepest


def tidy_number(text: str) -> str:
    """Undo what spreadsheets do to a row number.

    >>> [tidy_number(text) for text in ("4,1", "4.0", "4.10", "4.", "4.1E+00", "N1-4")]
    ['4.1', '4', '4.10', '4', '4.1', 'N1-4']
    """
    text = unicodedata.normalize("NFKC", text)
    if text.isdecimal():
        return text
    if re.fullmatch(r"\d([.,]\d+)?[eE][-+]0?\d", text):
        return f"{float(text.replace(',', '.')):.15g}"
    if re.fullmatch(r"\d+([.,]\d+)?\.?", text):
        return text.replace(",", ".").removesuffix(".").removesuffix(".0")
    return text
