"""The screening sheet (Grovanalys): Bilaga 2, 6 and 8 of Johansson (2006)."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hazop import completion
from hazop.calc.rating import Rating, ScreeningReading, read_screening
from hazop.calc.scenarios import incomplete
from hazop.comment_column import CommentColumn
from hazop.forms import ScreeningForm
from hazop.models import Event, Screening
from hazop.rating_columns import LIKELIHOOD, RISK_RATING, SEVERITY, rating_marks
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.plants.calibration_display import SCREENING_LABELS, screening_matrix
from silapp.sheets.action_columns import ACTIONS, OWNERS
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ROW_NUMBER, ResultColumn, TextColumn
from silapp.sheets.data import Record, SheetData
from silapp.sheets.grid import Grid, Row
from silapp.sheets.kinds import Analysis, SheetKind


@dataclass(kw_only=True)
class ScreeningAnalysis(Analysis):
    readings: dict[str, ScreeningReading]


def reading_of(sheet: SheetData, row: str) -> ScreeningReading:
    assert isinstance(sheet.analysis, ScreeningAnalysis)
    return sheet.analysis.readings[row]


def _level(row: Row) -> Cell:
    level = reading_of(row.sheet, row.id).level
    if level:
        return Cell(level, (Line(str(SCREENING_LABELS[level]), "strong"),), level)
    if _is_set_aside(row.record):
        return Cell("", (Line(gettext("Too small to rate"), "note"),))
    return Cell("?", (Line(gettext("Incomplete"), "note"),), "incomplete")


def _next_step(row: Row) -> Cell:
    if node := row.record["node_id"]:
        title = row.sheet.study.sheet(node).title
        return Cell(title, (Line(title, href=reverse("sheet", args=[node]) if row.sheet.study.is_draft else ""),))
    if reading_of(row.sheet, row.id).goes_on and row.sheet.study.is_draft:
        return Cell("", (Line(gettext("Carry on to HAZOP"), post=reverse("carry-on", args=[row.sheet.id, row.id])),))
    return Cell()


def _is_set_aside(event: Record) -> bool:
    return bool(event["is_negligible"] and not event["severity"])


GRID = Grid(
    "events",
    levels=(Event,),
    columns=(
        ROW_NUMBER,
        TextColumn("event", _("Hazardous event"), 22, source=completion.earlier(Event, "event")),
        TextColumn("causes", _("Possible causes"), 22, source=completion.earlier(Event, "causes")),
        TextColumn("consequence", _("Consequences"), 22, source=completion.earlier(Event, "consequence")),
        CommentColumn("comment", _("Comments, measures taken"), 22),
        SEVERITY,
        LIKELIHOOD,
        ResultColumn("level", _("Risk"), 10, group=RISK_RATING, show=_level, dialog="row-working", is_centred=True),
        ACTIONS,
        OWNERS,
        ResultColumn("node", _("HAZOP node"), 16, show=_next_step),
    ),
    empty_text=_("Add a row and describe the first hazardous event."),
    hints_template="hazop/hints.html",
    marks=lambda row: rating_marks(row, "screening"),
)


class ScreeningKind(SheetKind):
    key = "screening"
    label = _("Screening")
    add_label = _("New screening sheet")
    form_title = _("Worksheet for safety review")
    models = (Screening, Event)
    grids = (GRID,)
    form = ScreeningForm
    intro_template = "hazop/screening_intro.html"
    panel_template = "hazop/screening_matrix.html"

    def analyse(self, sheet: SheetData) -> ScreeningAnalysis:
        events, calibration = sheet.records(Event), sheet.study.calibration
        readings = {e["id"]: read_screening(calibration, Rating(e["severity"], e["likelihood"])) for e in events}
        return ScreeningAnalysis(
            readings=readings,
            results={row: {"consequence_class": r.consequence_class, "level": r.level} for row, r in readings.items()},
            findings=[finding for event in events for finding in _findings(event, readings[event["id"]])],
            progress=(sum(bool(readings[e["id"]].level) or _is_set_aside(e) for e in events), len(events)),
        )

    def explain(self, sheet: SheetData, row: str) -> str:
        reading, calibration = reading_of(sheet, row), sheet.study.calibration
        matrix = screening_matrix(calibration, (reading.consequence_class, reading.inputs.likelihood))
        context = {
            "number": sheet.numbers[row],
            "reading": reading,
            "calibration": calibration,
            "matrix": matrix,
        }
        return render_to_string("hazop/screening_working.html", context)


def _findings(event: Record, reading: ScreeningReading) -> Iterator[Finding]:
    if not reading.level and not _is_set_aside(event):
        yield incomplete(reading.missing, event["id"])
    if reading.goes_on and not event["node_id"]:
        yield Finding("not_carried_on", Message("The risk is not low, so it goes on to a HAZOP."), event["id"])
