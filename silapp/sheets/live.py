"""What a browser needs to draw a sheet, and then only what has changed since it last asked."""

import json
import time
from html import escape
from typing import Any

from django.http import Http404
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.text import capfirst
from django.utils.translation import get_language, override

from silapp.calc.calibration import Calibration
from silapp.calc.references import has_reference
from silapp.history.changes import consistent_read
from silapp.sheets import recent
from silapp.sheets.cells import Cell, cell_html
from silapp.sheets.checks import PlacedFinding, sheet_findings
from silapp.sheets.data import SheetData
from silapp.sheets.draft import DraftStudy
from silapp.sheets.grid import Grid, Row
from silapp.sheets.kinds import KINDS, Tab
from silapp.sheets.models import NumberedRow
from silapp.sheets.recent import Drawn
from silapp.sheets.versions import plant_version, study_versions
from silapp.studies.models import Sheet, Study
from silapp.web.lanes import arrival, aside
from silapp.web.wording import say

ANY_ROW = "00000000-0000-0000-0000-000000000000"

# A page shows this many. The study's list of findings has them all.
_FINDINGS_SHOWN = 200


def version_of(sheet: Sheet) -> str:
    plant = sheet.study.plant_id
    if KINDS[sheet.kind].watches_plant:
        return f"{get_language()}-{plant_version(plant)}"
    return f"{get_language()}-{study_versions(plant, sheet.study_id).get(sheet.study_id)}"


def changes(sheet: Sheet, since: str = "", tab_key: str = "") -> dict[str, Any]:
    """A drawing begun after the request arrived is new enough. So all who wait share one, however busy the sheet."""
    tab, arrived = KINDS[sheet.kind].tab(tab_key), arrival()
    page = recent.page(sheet.id, tab.key, get_language())
    if page.latest.read_at <= arrived:
        version = version_of(sheet)
        if version == since:
            return {"version": version}
        with page.drawing:
            if page.latest.read_at <= arrived and page.latest.version != version:
                read_at = time.monotonic()
                version, drawn = aside(_read, sheet, tab.key, get_language())
                page.latest = page.latest.followed_by(version, read_at, drawn)
    return page.latest.since(since)


def _read(sheet: Sheet, tab_key: str, language: str) -> tuple[str, Drawn]:
    with override(language), consistent_read():
        try:
            data = DraftStudy(sheet.study).sheet(sheet.id)
        except (Study.DoesNotExist, KeyError):
            raise Http404 from None
        return version_of(sheet), draw(data, data.kind.tab(tab_key))


def draw(sheet: SheetData, tab: Tab) -> Drawn:
    kind, findings = sheet.kind, sheet_findings(sheet)
    flagged = {placed.finding.row for placed in findings if placed.finding.is_open}
    grids = {g.key: {row.id: json.dumps(_row(g, row, row.id in flagged)) for row in g.rows(sheet)} for g in tab.grids}
    templates = {
        "head": "sheets/head.html",
        "findings": "sheets/findings.html",
        "intro": kind.intro_template,
        "lead": tab.lead_template,
        "panel": tab.panel_template,
        **{f"hints-{grid.key}": grid.hints_template for grid in tab.grids},
        **{f"foot-{grid.key}": grid.foot_template for grid in tab.grids},
    }
    context = {
        "sheet": sheet,
        "findings": _findings_html(findings),
        "more": len(findings) > _FINDINGS_SHOWN,
    }
    parts: dict[str, str] = {name: render_to_string(path, context) for name, path in templates.items() if path}
    return Drawn(grids, parts | {"finding-count": str(len(findings))})


def _findings_html(findings: list[PlacedFinding]) -> str:
    """Built here, since a template's loop would take a third of the time of a redraw."""
    links = (
        f'<a class="finding{"" if placed.finding.is_open else " quiet"}" href="#{escape(placed.finding.row)}">'
        f"<b>{escape(placed.number)}</b> <span>{escape(say(placed.finding.message))}</span></a>"
        for placed in findings[:_FINDINGS_SHOWN]
    )
    return mark_safe("".join(links))


def _row(grid: Grid, row: Row, is_flagged: bool) -> dict[str, Any]:
    return {
        "path": [record["id"] for record in row.path],
        "cells": [_cell(cell, row.sheet) for cell in grid.cells(row)],
        "marks": grid.marks(row) if grid.marks else [],
        "flagged": is_flagged,
        **({"depth": row.depth} if grid.is_outline else {}),
    }


def _cell(cell: Cell, sheet: SheetData) -> str | list[str]:
    """Plain text where that says it all, or else text, HTML and tone."""
    if cell.lines is None and not cell.tone and not has_reference(cell.text):
        return cell.text
    html = cell_html(cell, sheet.rows_numbered)
    return cell.text if html == escape(cell.text) and not cell.tone else [cell.text, html, cell.tone]


def describe(grid: Grid, sheet_id: object, calibration: Calibration) -> dict[str, Any]:
    return {
        "key": grid.key,
        "levels": [str(capfirst(model._meta.verbose_name)) for model in grid.levels],
        "isFixed": grid.is_fixed,
        "isNumbered": issubclass(grid.leaf, NumberedRow),
        "indented": grid.indented,
        "columns": [
            {
                "key": column.key,
                "label": column.heading(calibration),
                "group": str(column.group),
                "width": column.width,
                "level": grid.level_of(column),
                "hint": column.hint,
                "dialog": column.dialog and reverse(column.dialog, kwargs={"sheet": sheet_id, "row": ANY_ROW}),
                "isCentred": column.is_centred,
                "isEditable": column.is_editable,
                "isMultiline": column.is_multiline,
                "isProse": column.is_prose,
                "suggests": column.suggests,
            }
            for column in grid.columns
        ],
    }
