"""What the HAZOP templates look up in a sheet."""

from collections import defaultdict
from typing import Any

from django import template

from hazop.analysis import assessment_of
from hazop.models import Event, Node, Screening
from hazop.node import GRID
from hazop.screening import ScreeningKind, reading_of
from silapp.calc.barriers import Standing
from silapp.plants.calibration_display import MatrixView, screening_matrix, sil_matrices
from silapp.sheets.data import Record, SheetData

register = template.Library()


@register.filter
def node_details(sheet: SheetData) -> Record:
    return next(iter(sheet.records(Node)), {})


@register.filter
def screening_notes(sheet: SheetData) -> str:
    return "".join(record["notes"] for record in sheet.records(Screening))


@register.filter
def rows_with_file_notes(sheet: SheetData) -> list[Record]:
    return [row.record for grid in sheet.kind.grids for row in grid.rows(sheet) if row.record.get("file_notes")]


@register.filter
def screening_origins(sheet: SheetData) -> list[tuple[SheetData, Record]]:
    screenings = [other for other in sheet.study.sheets if other.kind.key == ScreeningKind.key]
    sheet.study.load(screenings)
    return [(other, event) for other in screenings for event in other.records(Event) if event["node_id"] == sheet.id]


@register.filter
def judgements(sheet: SheetData) -> list[dict[str, Any]]:
    """The written reasons that a SIL rests on: credit for weak barriers, and waivers."""
    numbers = defaultdict(list)
    for row in GRID.rows(sheet):
        assessment, number = assessment_of(sheet, row.id), row.record["number"]
        for claim, verdict in zip(assessment.inputs.claims, assessment.verdicts, strict=True):
            if verdict.standing is Standing.COUNTED and claim.unmet:
                numbers[claim.name, claim.reason].append(number)
        if assessment.is_waived:
            numbers["", row.record["waiver"]].append(number)
    return [{"rows": ", ".join(rows), "barrier": name, "reason": reason} for (name, reason), rows in numbers.items()]


@register.filter
def hint_matrices(sheet: SheetData) -> list[MatrixView]:
    calibration = sheet.study.calibration
    return [screening_matrix(calibration)] if sheet.kind.key == ScreeningKind.key else sil_matrices(calibration)


@register.filter
def matrix_with_events(sheet: SheetData) -> MatrixView:
    numbers = defaultdict(list)
    for row, number in sheet.numbers.items():
        reading = reading_of(sheet, row)
        numbers[reading.consequence_class, reading.inputs.likelihood].append(number)
    matrix = screening_matrix(sheet.study.calibration)
    for cell in matrix.cells:
        cell.note = ", ".join(numbers[cell.k, cell.s])
    return matrix
