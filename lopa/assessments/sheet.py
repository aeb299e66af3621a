from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.assessments.questions import answers_shown
from lopa.calc.assessments import WAYS, Judgement, assess
from lopa.calibration.display import TableView, table_view
from lopa.cells import need_cell
from lopa.first_row import FirstRowForm
from lopa.models import Assessment
from lopa.row_results import row_findings, row_requirements
from silapp.calc.messages import Message
from silapp.calc.sil import INCOMPLETE
from silapp.plants.calibration_display import MatrixView, sil_matrices
from silapp.plants.models import Sif
from silapp.sheets.action_columns import ACTIONS, OWNERS
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ROW_NUMBER, ChoiceColumn, RegisterColumn, ResultColumn, TextColumn
from silapp.sheets.data import Record, SheetData
from silapp.sheets.grid import Grid, Row
from silapp.sheets.kinds import Analysis, SheetKind
from silapp.web.wording import say


@dataclass(kw_only=True)
class AssessmentAnalysis(Analysis):
    judgements: dict[str, Judgement]


def _judgement(sheet: SheetData, row: str) -> Judgement:
    assert isinstance(sheet.analysis, AssessmentAnalysis)
    return sheet.analysis.judgements[row]


def _only_raises(record: Record) -> bool:
    return record["method"] in WAYS and WAYS[record["method"]].only_raises


def _answers(row: Row) -> Cell:
    shown = answers_shown(row.record["method"], row.record["answers"], row.sheet.study.calibration)
    return Cell("\n".join(shown), tuple(Line(text, "item") for text in shown))


def _working(row: Row) -> Cell:
    found = _judgement(row.sheet, row.id)
    lines = [
        Line(f"{say(s.label)}: {say(s.formula)} → {say(s.value)} {say(s.unit)}".strip(), "item") for s in found.steps
    ]
    missing = [Message("Missing: {missing}.", missing=found.missing)] if found.missing else []
    return Cell("", (*lines, *(Line(say(warning), "warning") for warning in (*missing, *found.warnings))))


def _sil(row: Row) -> Cell:
    notes = [gettext("May raise, never lower")] if _only_raises(row.record) else []
    return need_cell(_judgement(row.sheet, row.id).need, *notes)


def tables_read(sheet: SheetData, records: Iterable[Record]) -> dict[str, list[TableView] | list[MatrixView]]:
    """The tables that these rows read, with their numbers in the cells."""
    calibration = sheet.study.calibration
    numbers: dict = defaultdict(lambda: defaultdict(list))
    for record in records:
        if place := _judgement(sheet, record["id"]).place:
            numbers[WAYS[record["method"]].layout][place].append(f"{gettext('row')} {record['number']}")
    marks = {layout: {place: ", ".join(rows) for place, rows in own.items()} for layout, own in numbers.items()}
    in_matrices, matrices = marks.pop(None, {}), sil_matrices(calibration)
    for index, matrix in enumerate(matrices):
        for cell in matrix.cells:
            cell.note = in_matrices.get((index, cell.k, cell.s), "")
            cell.is_marked = bool(cell.note)
    return {
        "tables": [view for layout, own in marks.items() if (view := table_view(layout, calibration, own))],
        "matrices": [matrix for matrix in matrices if any(cell.is_marked for cell in matrix.cells)],
    }


GRID = Grid(
    "assessments",
    (Assessment,),
    (
        ROW_NUMBER,
        TextColumn("event", _("Hazardous event"), 20),
        RegisterColumn("sif", _("SIF"), 20, register=Sif),
        ChoiceColumn("method", _("Method"), 15, choices=Assessment.Method.choices),
        ResultColumn("answers", _("Answers"), 36, hint="answers", show=_answers, dialog="assessment-answers"),
        TextColumn("reason", _("Reasoning"), 22),
        ResultColumn("working", _("Working"), 38, show=_working),
        ResultColumn("sil", "SIL", 13, show=_sil, dialog="row-working", is_centred=True),
        ACTIONS,
        OWNERS,
    ),
    empty_text=_("Add a row, name the event and the SIF, and choose a method."),
    hints_template="lopa/assessments/hints.html",
)


class AssessmentKind(SheetKind):
    key = "assessment"
    label = _("Other methods")
    add_label = _("New sheet for other methods")
    form_title = _("SIL assignment form")
    models = (Assessment,)
    grids = (GRID,)
    form = FirstRowForm
    panel_template = "lopa/assessments/panel.html"
    stylesheet = "lopa/lopa.css"

    def analyse(self, sheet: SheetData) -> AssessmentAnalysis:
        calibration = sheet.study.calibration
        rows = [(r, assess(calibration, r["method"], r["answers"], r["reason"])) for r in sheet.records(Assessment)]
        return AssessmentAnalysis(
            judgements={record["id"]: found for record, found in rows},
            results={record["id"]: {"outcome": j.need.outcome.value, "sil": j.need.sil} for record, j in rows},
            findings=[f for record, j in rows for f in row_findings(record, j.need, j.missing, j.warnings)],
            requirements=[
                requirement
                for record, found in rows
                for requirement in row_requirements(
                    sheet, record, found.need, only_raises=_only_raises(record), figures={"method": record["method"]}
                )
            ],
            progress=(sum(found.need != INCOMPLETE for _record, found in rows), len(rows)),
        )

    def explain(self, sheet: SheetData, row: str) -> str:
        records = [record for record in sheet.records(Assessment) if record["id"] == row]
        context = {"number": sheet.numbers[row], "reading": _judgement(sheet, row), "read": tables_read(sheet, records)}
        return render_to_string("lopa/working.html", context)
