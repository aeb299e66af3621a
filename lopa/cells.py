"""Cells that all three kinds of sheet have."""

from silapp.calc.sil import Need
from silapp.sheets.cells import Cell, Line
from silapp.web.wording import say


def need_cell(need: Need, *notes: str) -> Cell:
    label = Line(say(need.label), "figure" if need.sil else "strong")
    return Cell(str(need.label), (label, *(Line(note, "note") for note in notes)), need.tone)
