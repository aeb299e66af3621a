"""The K and S columns, which screening and HAZOP share."""

from django.utils.translation import gettext_lazy as _

from hazop.calc.notation import parse_likelihood, parse_severity, severity_text
from hazop.models import RatedRow
from silapp.calc.calibration import Calibration
from silapp.sheets.cells import Cell
from silapp.sheets.columns import Column, store
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet

RISK_RATING = _("Risk rating")


class _SeverityColumn(Column):
    def heading(self, calibration: Calibration) -> str:
        return f"K\n{','.join(category.letter for category in calibration.categories)}"

    def cell(self, row: Row) -> Cell:
        return Cell(severity_text(row.record["severity"], row.record["is_negligible"], row.sheet.study.calibration))

    def current(self, record: RatedRow) -> str:
        return severity_text(record.severity, record.is_negligible, record.sheet.study.calibration.tables)

    def write(self, record: RatedRow, text: str, sheet: Sheet) -> None:
        severity = parse_severity(text, sheet.study.calibration.tables)
        store(record, severity=severity or {}, is_negligible=severity is None)


class _LikelihoodColumn(Column):
    def cell(self, row: Row) -> Cell:
        return Cell(str(row.record["likelihood"] or ""))

    def current(self, record: RatedRow) -> str:
        return str(record.likelihood or "")

    def write(self, record: RatedRow, text: str, sheet: Sheet) -> None:
        store(record, likelihood=parse_likelihood(text, sheet.study.calibration.tables))


SEVERITY = _SeverityColumn(
    "severity", "K", 7.5, group=RISK_RATING, hint="severity", is_centred=True, also=("is_negligible",)
)
LIKELIHOOD = _LikelihoodColumn("likelihood", "S", 5, group=RISK_RATING, hint="likelihood", is_centred=True)


def rating_marks(row: Row, matrix: object) -> list[str]:
    """Marks the row's classes in the descriptions, and its cell in the matrix with this name."""
    severity, s = row.record["severity"], row.record["likelihood"]
    marks = [f"{key}-{value}" for key, value in severity.items()] + [f"s-{s}", f"matrix-{matrix}"]
    if len(severity) == len(row.sheet.study.calibration.categories):
        marks.append(f"cell-{max(severity.values())}-{s}")
    return marks
