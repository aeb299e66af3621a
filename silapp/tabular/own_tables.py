"""What marks a table as our own export, so that it is read to the letter and nothing is guessed.

Its last column is headed by the mark. On each row that column holds, as JSON, what the printed cells leave out.
"""

import hashlib
import json
import re
from typing import NamedTuple

from silapp.calc.calibration import Calibration

# In place of JSON, on rows that are not rows of a table.
FORM, LABELS, HEADINGS = "form", "labels", "headings"

BULLET = "• "

_MARK = re.compile(r"silapp:([0-9a-f]{8})(?::([\w.-]+))?")


class Mark(NamedTuple):
    scale: str
    kind: str = ""
    """The kind of sheet. In CSV, where all sheets share a table, each row tells its own."""

    def __str__(self) -> str:
        return ":".join(filter(None, ("silapp", *self)))


def read_mark(cell: str) -> Mark | None:
    found = _MARK.fullmatch(cell.lower())
    return Mark(found[1], found[2] or "") if found else None


def scale_of(calibration: Calibration) -> str:
    """The same for two calibrations whose classes mean the same, whatever their matrices."""
    classes = [(category.key, category.classes) for category in calibration.categories]
    edges = [float(likelihood.upper_per_year or 0) for likelihood in calibration.likelihoods]
    return hashlib.sha256(json.dumps([classes, edges], sort_keys=True).encode()).hexdigest()[:8]


def write_list(items: list[tuple[str, str]]) -> str:
    """Items of one line each, with a remark or "" to each.

    >>> write_list([("PSV", ""), ("(Alarm)", "not counted")])
    '• PSV\\n• (Alarm)\\n[not counted]'
    """
    lines = []
    for text, remark in items:
        lines.append(BULLET + text if len(items) > 1 or text[:1] in "•[" else text)
        if remark:
            lines.append(f"[{remark}]")
    return "\n".join(lines)


def read_list(cell: str) -> list[str]:
    """The items without their remarks.

    >>> read_list(write_list([("[sic]", "Closed")]))
    ['[sic]']
    """
    lines = (line.strip() for line in cell.split("\n"))
    return [line.removeprefix(BULLET) for line in lines if line and line[0] + line[-1] != "[]"]
