"""What these methods' templates look up in a sheet."""

from typing import Any

from django import template

from lopa.assessments.sheet import tables_read
from lopa.detailed import display as detailed
from lopa.detailed.analysis import reading_of
from lopa.models import Assessment
from lopa.risk_graph import display as risk_graph
from silapp.sheets.data import SheetData

register = template.Library()


@register.filter
def detailed_display(sheet: SheetData) -> detailed.Display:
    return detailed.Display(sheet, reading_of(sheet))


@register.filter
def risk_graph_display(sheet: SheetData) -> risk_graph.Display:
    return risk_graph.Display(sheet)


@register.filter
def assessment_tables(sheet: SheetData) -> dict[str, Any]:
    return tables_read(sheet, sheet.records(Assessment))
