"""Reads an uploaded file, and keeps what its page shows."""

import hashlib
import json
from typing import Any

from django.utils.text import Truncator

from hazop.calc.notation import severity_text
from hazop.importing.texts import one_line, paragraphs
from hazop.models import Import
from hazop.reading.corrections import Corrections
from hazop.reading.files import read_file
from hazop.reading.results import Contents, Notice, Row, Sheet, Table
from hazop.reading.workbook import NoWorksheet
from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal
from silapp.jobs.starting import Product, Running
from silapp.tabular.own_tables import scale_of
from silapp.web.wording import say

SHOWN_ROWS = 100


def find(running: Running, upload: str) -> Import:
    found = Import.objects.filter(id=upload, study=running.study).first()
    if found is None:
        raise Refusal(Message("The file has been discarded. Upload it again."))
    return found


def prepare(running: Running, upload: str, mapping: Any = None) -> Product:
    """A mapping is kept only if the file can be read with it. A file that cannot be read at all is not kept."""
    found = find(running, upload)
    found.mapping = mapping
    running.report(0.1)
    try:
        contents, problem = read(found)
    except Refusal:
        if found.preview is None:
            found.delete()
        raise
    found.preview = describe(contents, running.study.calibration.tables) | {"problem": say(problem)}
    values = {"form": found.form, "mapping": found.mapping, "preview": found.preview}
    Import.objects.filter(id=upload, state=Import.State.PENDING).update(**values)
    return Product(next_url=found.get_absolute_url())


def read(upload: Import) -> tuple[Contents, Refusal | None]:
    """The contents, or with a problem that another mapping can solve, only the tables.

    The first reading tells which form the file is on. If the plant has mapped that form before, it is read again.
    """
    calibration = upload.study.calibration.tables
    if upload.form:
        return _read(upload, calibration, upload.mapping)
    contents, problem = _read(upload, calibration, None)
    upload.form = _form(contents, calibration)
    if upload.mapping is None and (remembered := _remembered(upload)):
        upload.mapping = remembered
        contents, problem = _read(upload, calibration, remembered)
        notice = Message("The mapping is the one last used for a file with these headings. Check that it fits.")
        contents.warnings.insert(0, Notice(notice))
    elif upload.mapping:
        contents, problem = _read(upload, calibration, upload.mapping)
    return contents, problem


def _read(upload: Import, calibration: Calibration, mapping: Any) -> tuple[Contents, Refusal | None]:
    try:
        return read_file(bytes(upload.file), upload.file_name, calibration, Corrections.from_json(mapping or {})), None
    except NoWorksheet as refusal:
        if not refusal.tables:
            raise
        return Contents(tables=refusal.tables), refusal


def _form(contents: Contents, calibration: Calibration) -> str:
    """Never the plant alone, since "S" is likelihood on one form and severity on the next."""
    tables = [table for table in contents.tables if table.read] or contents.tables
    headings = sorted({tuple(c.heading for c in table.columns if not c.heading.startswith("(")) for table in tables})
    matrix = contents.study and [contents.study.matrix.likelihoods, contents.study.matrix.severities]
    scales = [scale_of(calibration), sorted(contents.own_scales)]
    return hashlib.sha256(json.dumps([headings, matrix, scales], default=vars).encode()).hexdigest()


def _remembered(upload: Import) -> dict[str, Any]:
    earlier = Import.objects.filter(study__plant_id=upload.study.plant_id, form=upload.form, state=Import.State.DONE)
    mapping = earlier.values_list("mapping", flat=True).first() or {}
    # Which sheets to leave out, and the order of a date, belong to one file.
    return {key: mapping[key] for key in ("columns", "scales") if mapping.get(key)}


def describe(contents: Contents, calibration: Calibration) -> dict[str, Any]:
    rows = [(sheet, row) for sheet in contents.sheets for row in sheet.rows]
    return {
        "row_count": len(rows),
        "sheets": [{"title": s.title, "kind": s.kind, "rows": len(s.rows)} for s in contents.sheets],
        "sources": list(dict.fromkeys(table.sheet for table in contents.tables)),
        "columns": _columns(contents.tables),
        "scales": [
            {"name": name, "kind": contents.scale_kinds[name], "values": sorted(values)}
            for name, values in contents.scales.items()
        ],
        "warnings": [say(warning.message) for warning in contents.warnings],
        "lopa_rows": sum(bool(row.lopa) for _, row in rows),
        "team": len(contents.study.team) if contents.study else 0,
        "meetings": len(contents.study.meetings) if contents.study else 0,
        "has_claims": any(s.credited and not row.details for _, row in rows for s in row.safeguards),
        "rows": [_row(sheet, row, calibration) for sheet, row in rows[:SHOWN_ROWS]],
    }


def _columns(tables: list[Table]) -> list[dict[str, Any]]:
    """One for each heading, since a correction holds for all sheets. Those of sheets that were read come first."""
    found: dict[str, dict[str, Any]] = {}
    for table in sorted(tables, key=lambda table: not table.read):
        for column in table.columns:
            shown = {"heading": column.heading, "field": column.field, "sure": column.sure, "examples": []}
            entry = found.setdefault(column.heading, shown | {"left_out": "" if table.read else table.sheet})
            entry["examples"] = entry["examples"] or [Truncator(one_line(t)).chars(32) for t in column.examples[:3]]
    return list(found.values())


def _row(sheet: Sheet, row: Row, calibration: Calibration) -> dict[str, Any]:
    deviation = paragraphs([f"{row.variable} {row.guide_word}".strip(), row.description, row.event])
    return {
        "sheet": sheet.title,
        "number": row.number,
        "deviation": deviation if row.starts_deviation or sheet.kind == "screening" else "",
        "cause": row.cause if row.starts_cause or sheet.kind == "screening" else "",
        "consequence": row.consequence,
        "severity": severity_text(row.classes, row.too_small, calibration),
        "likelihood": row.likelihood,
        "safeguards": [f"+ {s.name}" if s.credited else f"({s.name})" for s in row.safeguards],
        "sif": row.sif,
        "actions": [" – ".join(filter(None, [a.text, a.owner, str(a.due or "")])) for a in row.actions],
        "comment": row.comment,
        "notes": paragraphs(row.notes),
    }
