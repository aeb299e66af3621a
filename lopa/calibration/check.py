"""The check of a calibration, cell by cell, as its page shows it."""

from django.utils.translation import gettext as _

from lopa.calc.layouts import DETAILED
from lopa.calc.shortfall import BARRIER_PFD, Remainder, remainder
from lopa.calc.tables import Place, numbered
from lopa.calibration.display import CellView, TableView, arranged
from silapp.calc.calibration import Calibration, matrix_name
from silapp.web.wording import say


def checked_tables(calibration: Calibration, tolerable: list[float | None]) -> list[TableView]:
    """The HAZOP's matrices, and that of the detailed analysis. `tolerable` is by consequence class."""
    axes = [numbered("S", len(calibration.likelihoods)), numbered("K", calibration.consequence_classes)]

    def hazop(barriers: int) -> TableView:
        def cell(place: Place) -> CellView:
            s, k = place
            symbol = calibration.matrices[barriers][s][k].value
            return _view(remainder(calibration, symbol, s + 1, BARRIER_PFD**barriers, tolerable[k]))

        return arranged(matrix_name(barriers, len(calibration.matrices)), axes, 1, cell)

    views = [hazop(barriers) for barriers in range(len(calibration.matrices))]
    if table := DETAILED.stored(calibration):

        def detailed(place: Place) -> CellView:
            s, k, column = place
            passed = (*table.limits, 1.0)[column]
            return _view(remainder(calibration, table.cell(place).value, s + 1, passed, tolerable[k]))

        views.append(arranged(DETAILED.title, DETAILED.axes(calibration, table), 1, detailed))
    return views


def _view(found: Remainder) -> CellView:
    tone = {True: "fail", False: "pass", None: "none"}[found.falls_short]
    verdict = {True: _("▲ short"), False: _("meets"), None: ""}[found.falls_short]
    return CellView(found.symbol.replace("-", "–"), tone, note=f"{say(found.per_year)}\n{verdict}".strip())
