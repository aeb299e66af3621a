from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from lopa.first_row import FirstRowForm
from lopa.models import Hazard
from lopa.risk_graph import analysis
from lopa.risk_graph.columns import COLUMNS
from lopa.risk_graph.display import matrix_of
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid
from silapp.sheets.kinds import SheetKind

GRID = Grid(
    "hazards",
    (Hazard,),
    COLUMNS,
    empty_text=_("Add a row and describe the first hazardous event."),
    hints_template="lopa/risk_graph/hints.html",
)


class RiskGraphKind(SheetKind):
    key = "risk_graph"
    label = _("Risk graph matrix")
    add_label = _("New risk graph matrix")
    form_title = _("SIL assignment form")
    models = (Hazard,)
    grids = (GRID,)
    form = FirstRowForm
    panel_template = "lopa/risk_graph/panel.html"
    stylesheet = "lopa/lopa.css"

    def analyse(self, sheet: SheetData) -> analysis.GraphAnalysis:
        return analysis.analyse(sheet)

    def explain(self, sheet: SheetData, row: str) -> str:
        line = analysis.lines_of(sheet)[row]
        context = {"number": sheet.numbers[row], "reading": line.reading, "table": matrix_of(sheet, [line])}
        return render_to_string("lopa/working.html", context)
