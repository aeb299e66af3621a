"""Finds the header rows of a sheet, and the headings that stand over each column."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from hazop.reading.headings import listed, meaning
from hazop.reading.vocabulary import CATEGORIES, HEAD_LABELS, RESIDUAL, key, words
from silapp.tabular.grid import Grid, Merge

DEVIATION = frozenset({"variable", "guide_word", "description"})
_SUBJECTS = DEVIATION | {"event", "hazard"}
_RESPONSES = frozenset({"safeguards", "barrier", "actions", "measures"})
_GROUPS = _RESPONSES | {"description", "cause", "consequence", "rating", "severity", "k"}
_MOST_ROWS = 4
_SEARCHED_ROWS = 200
_UNIT = re.compile(r"\[[^][]{0,12}\]|\([^()]{0,12}\)")
_LETTERS = re.compile(r"HME|[A-Z]([,/\s]+[A-Z])+")
_STAGES = RESIDUAL | {"before", "initial", "inherent", "unmitigated", "without", "fore", "vor", "voor", "for"}
_TELLTALE = re.compile(
    r"(?:cause|consequence|effect|orsak|konsekvens|ursache|auswirkung|folge|oorza+k|gevolg|årsak)[sern()]*:?\t"
)


@dataclass(frozen=True)
class Header:
    top: int
    bottom: int
    stacks: tuple[tuple[str, ...], ...]
    """The headings over each column, from the top."""
    asides: tuple[int, ...] = ()
    """Rows between its lines that are no part of it."""


def is_worksheet(names: set[str]) -> bool:
    story = names & {"cause", "consequence"}
    return len(story) == 2 or bool(story and names & _SUBJECTS) or ("event" in names and bool(names & _RESPONSES))


class HeaderFinder:
    def __init__(self, grid: Grid, corrected: Mapping[str, str]) -> None:
        self.rows = grid.rows
        self.corrected = corrected
        self.group_rows: set[tuple[str, ...]] = set()
        self.merges: dict[int, list[Merge]] = defaultdict(list)
        for merge in grid.merges:
            self.merges[merge.top].append(merge)

    def find(self) -> list[Header]:
        """The first header, and every one that repeats or replaces it further down."""
        filled = [index for index, row in enumerate(self.rows) if any(row)]
        headers: list[Header] = []
        seen: set[tuple[str, ...]] = set()
        for place, index in enumerate(filled):
            floor = headers[-1].bottom + 1 if headers else 0
            if index < floor:
                continue
            row = self.rows[index]
            if headers or place >= _SEARCHED_ROWS:
                found = tuple(row) in seen or self._is_plain_header(row)
            else:
                found = self._is_first_header(index)
            if found:
                seen.add(tuple(row))
                headers.append(self._around(index, floor))
        return headers

    def likeliest(self) -> Header:
        """For a sheet with no known headings: the fullest of its first rows."""
        index = max(range(min(len(self.rows), 30)), key=lambda index: sum(map(bool, self.rows[index])))
        return Header(index, index, self._stacks([index]))

    def _name(self, cell: str) -> str:
        return self.corrected.get(" ".join(cell.split())) or meaning(cell).name

    def _is_first_header(self, index: int) -> bool:
        cells = [cell for cell in self.rows[index] if cell]
        names = {self._name(cell) for cell in cells}
        if len(cells) < 2 or not names & {"cause", "consequence", "event"}:
            return False
        # Prose that happens to mention causes and consequences is no header.
        if not any(meaning(cell).sure and meaning(cell).name for cell in cells) and len(names - {""}) < 3:
            return is_worksheet({self.corrected.get(" ".join(cell.split()), "") for cell in cells})
        if self._continues(index, index + 1):
            names.update(map(self._name, self.rows[index + 1]))
        return is_worksheet(names)

    def _is_plain_header(self, row: list[str]) -> bool:
        """Strict and quick, since it is asked of every row of data."""
        if not _TELLTALE.search("\t".join(row).lower() + "\t"):
            return False
        names = [meaning(cell).name if meaning(cell).sure else "" for cell in row if cell]
        known = sum(map(bool, names))
        return is_worksheet(set(names)) and known >= max(3, len(names) * (0.6 if known > 4 else 0.8))

    def _around(self, index: int, floor: int) -> Header:
        top = index
        # Below the first header, the row above may be the end of a scenario, so it takes more to convince.
        while top > floor and index - top < 2 and self._is_group_row(top - 1, least=2 if floor else 1):
            top -= 1
        self.group_rows.update(map(tuple, self.rows[top:index]))
        lines = list(range(top, index + 1))
        while len(lines) < _MOST_ROWS and (following := self._next_line(top, lines[-1] + 1)):
            lines.append(following)
        asides = tuple(row for row in range(top, lines[-1]) if row not in lines)
        return Header(top, lines[-1], self._stacks(lines), asides)

    def _next_line(self, top: int, start: int) -> int | None:
        if self._continues(top, start):
            return start
        # A spacer row may stand between the groups and their headings.
        for index, row in enumerate(self.rows[start : start + 6], start):
            if sum(map(bool, row)) > 2:
                is_rest = sum(map(_is_subheading, row)) > 3 and not self._is_plain_header(row)
                return index if is_rest and self._continues(top, index) else None
        return None

    def _is_group_row(self, index: int, least: int) -> bool:
        if tuple(self.rows[index]) in self.group_rows:
            return True
        cells = [cell for cell in self.rows[index] if cell]
        if any(":" in cell or HEAD_LABELS.get(key(cell), "note") not in ("note", "notes") for cell in cells):
            return False
        if any(merge.bottom > index and self.rows[index][merge.left] for merge in self.merges[index]):
            return True
        groups = sum(map(_is_group, cells))
        return groups >= max(least, len(cells) / 2) and not any(cell[0].isdigit() for cell in cells)

    def _continues(self, top: int, index: int) -> bool:
        """Whether this row is the next line of a header."""
        if index >= len(self.rows):
            return False
        if any(merge.bottom >= index for row in range(top, index) for merge in self.merges[row]):
            return True
        cells = [cell for cell in self.rows[index] if cell]
        if not cells or any(cell[0].isdigit() or cell.endswith(":") for cell in cells):
            return False
        # "No" and "Time" are also a guide word and a variable.
        known = sum(_is_subheading(cell) for cell in cells if key(cell) not in ("no", "tid", "node"))
        return known > len(cells) / 2 or (known >= 3 and known >= len(cells) / 3)

    def _stacks(self, indexes: list[int]) -> tuple[tuple[str, ...], ...]:
        lines = [list(self.rows[index]) for index in indexes]
        merges = [merge for index in indexes for merge in self.merges[index] if merge.right > merge.left]
        for merge in merges:
            line = lines[indexes.index(merge.top)]
            line[merge.left : merge.right + 1] = [line[merge.left]] * (merge.right - merge.left + 1)
        if not merges:
            for depth in reversed(range(len(lines) - 1)):
                _spread(lines, depth)
        return tuple(tuple(dict.fromkeys(filter(None, stack))) for stack in zip(*lines, strict=True))


def _is_subheading(cell: str) -> bool:
    if len(cell) < 3:
        return cell.isalpha() and (cell.isupper() or cell == "By")
    is_listed = meaning(cell).sure and meaning(cell).name
    return bool(is_listed or key(cell) in CATEGORIES or _UNIT.fullmatch(cell) or _LETTERS.fullmatch(cell))


def _is_group(cell: str) -> bool:
    if meaning(cell).sure and meaning(cell).name:
        return meaning(cell).name in _GROUPS
    given = words(cell)
    return len(given) < 5 and not _STAGES.isdisjoint(given) and (len(given) == 1 or any(map(listed, given)))


def _spread(lines: list[list[str]], depth: int) -> None:
    """Where merges were lost, as in CSV, a group reaches right for as long as there are headings below."""
    line, below = lines[depth], lines[depth + 1]
    for column in range(1, len(line)):
        starts_group = any(above[column] for above in lines[: depth + 1])
        if not starts_group and below[column] and below[column - 1]:
            line[column] = line[column - 1]
