"""The contents of files as JSON, for `silapp import --preview`."""

from dataclasses import asdict
from typing import Any

from hazop.reading.results import Contents, Note, Row, Sheet


def preview(files: dict[str, Contents]) -> dict[str, Any]:
    """Dates are left for the JSON encoder. With several files, each warning names its own."""
    sheets = [sheet for contents in files.values() for sheet in contents.sheets]
    scales: dict[str, dict[str, object]] = {}
    for contents in files.values():
        for name, values in contents.scales.items():
            scales.setdefault(name, {}).update(sorted(values.items()))
    return {
        "rows": [_row(sheet, row) for sheet in sheets for row in sheet.rows],
        "warnings": [
            f"{name}: {warning.message}" if len(files) > 1 else str(warning.message)
            for name, contents in files.items()
            for warning in contents.warnings
        ],
        "sheets": [{**vars(sheet), "notes": _notes(sheet.notes), "rows": len(sheet.rows)} for sheet in sheets],
        "studies": [asdict(contents.study) for contents in files.values() if contents.study],
        "mapping": {
            "columns": {
                column.heading: column.field
                for contents in files.values()
                for table in contents.tables
                if table.read
                for column in table.columns
            },
            "scales": scales,
        },
    }


def _row(sheet: Sheet, row: Row) -> dict[str, Any]:
    return {
        "node": sheet.title,
        "number": row.number,
        "deviation": row.deviation,
        "variable": row.variable,
        "guide_word": row.guide_word,
        "cause": row.cause,
        "consequence": row.consequence,
        "starts_deviation": row.starts_deviation,
        "starts_cause": row.starts_cause,
        "classes": row.classes,
        "too_small": row.too_small,
        "likelihood": row.likelihood,
        "safeguards": [safeguard.name for safeguard in row.safeguards],
        "credited": [safeguard.name for safeguard in row.safeguards if safeguard.credited],
        "file_barriers": row.file_barriers,
        "file_sil": row.file_sil,
        "sif": row.sif,
        "recommendations": [action.text for action in row.actions],
        "actions": [{"owner": a.owner, "due": a.due, "notes": _notes(a.notes)} for a in row.actions],
        "comment": row.comment,
        "notes": _notes(row.notes),
        "lopa": row.lopa and asdict(row.lopa),
    }


def _notes(notes: list[Note] | tuple[Note, ...]) -> list[str]:
    return [str(note) for note in notes]
