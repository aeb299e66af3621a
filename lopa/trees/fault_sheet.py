"""The fault tree sheet: an outline of gates and events (Johansson 2006, 4.3.1 and 4.4)."""

from collections.abc import Iterable

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.detailed.spent import Spent
from lopa.trees import fault_analysis, purpose, solving
from lopa.trees.fault_columns import EVENT, GROUP, KIND, logic_of
from lopa.trees.forms import FaultTreeForm
from lopa.trees.independence import spent_by
from lopa.trees.models import FAULT_TREE, CommonCauseGroup, CoveredRow, FaultTreeRow, Purpose, StoredSolution
from lopa.trees.value_columns import check_probability, value_columns
from lopa.trees.wording import amount
from silapp.calc.sil import INCOMPLETE
from silapp.sheets.action_columns import ACTIONS, OWNERS
from silapp.sheets.cells import Cell
from silapp.sheets.columns import ROW_NUMBER, NumberColumn, ResultColumn, TextColumn
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid, Row
from silapp.sheets.kinds import SheetKind, StoredWork
from silapp.web.wording import say


def _by_hand(row: Row) -> Cell:
    solved = fault_analysis.analysis_of(row.sheet).solved
    return Cell(amount(*solved.by_hand(solved.logic.names.get(row.id, ""))))


def _members(row: Row) -> Cell:
    names = logic_of(row.sheet).names
    return Cell(", ".join(names.get(r["id"], "?") for r in row.sheet.records(FaultTreeRow) if r["group_id"] == row.id))


OUTLINE = Grid(
    "outline",
    levels=(FaultTreeRow,),
    columns=(
        ROW_NUMBER,
        EVENT,
        KIND,
        *value_columns(logic_of),
        GROUP,
        ResultColumn("by_hand", _("By hand"), 13, show=_by_hand),
        TextColumn("name", _("Name"), 9),
        TextColumn("source", _("Source"), 21),
        ACTIONS,
        OWNERS,
    ),
    indented="text",
    empty_text=_("Add a row and describe the top event."),
    foot_template="lopa/trees/fault_drawing.html",
)

GROUPS = Grid(
    "groups",
    levels=(CommonCauseGroup,),
    columns=(
        TextColumn("name", _("Name"), 14),
        NumberColumn("beta", _("Beta factor"), 10, check=check_probability),
        TextColumn("text", _("Description"), 40),
        ResultColumn("members", _("Members"), 24, show=_members),
        TextColumn("source", _("Source"), 24),
    ),
    title=_("Common causes"),
    empty_text=_("Type the same name under “Common cause” for the events that can fail together."),
)


class FaultTreeKind(SheetKind):
    key = FAULT_TREE
    label = _("Fault tree")
    add_label = _("New fault tree")
    form_title = _("Fault tree analysis")
    models = (Purpose, CoveredRow, CommonCauseGroup, FaultTreeRow, StoredSolution)
    grids = (OUTLINE, GROUPS)
    form = FaultTreeForm
    intro_template = "lopa/trees/fault_summary.html"
    panel_template = "lopa/trees/fault_results.html"
    stylesheet = "lopa/trees/trees.css"

    def analyse(self, sheet: SheetData) -> fault_analysis.FaultTreeAnalysis:
        return fault_analysis.analyse(sheet)

    def covered_rows(self, sheet: SheetData) -> Iterable[str]:
        return purpose.covered_rows(sheet)

    def spent(self, sheet: SheetData) -> Spent:
        return spent_by(fault_analysis.analysis_of(sheet).solved.logic)

    def stored_work(self, sheet: SheetData) -> Iterable[StoredWork]:
        return solving.stored_work(sheet, fault_analysis.analysis_of(sheet).solved.problem)

    def conclusion(self, sheet: SheetData) -> Cell:
        analysis = fault_analysis.analysis_of(sheet)
        solved = analysis.solved
        if solved.value is None:
            return Cell(say(INCOMPLETE.label), tone=INCOMPLETE.tone)
        top = gettext("Top event %(value)s") % {"value": amount(solved.value, not solved.is_probability)}
        for requirement in analysis.requirements:
            return Cell(f"{top}: {say(requirement.need.label)}", tone=requirement.need.tone)
        return Cell(top)
