"""What a row that sets a SIL by itself gives the study: a row of a risk graph, or an assessment."""

from collections.abc import Iterator
from typing import Any

from lopa.requiring import requirement_from
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.calc.requirements import Requirement
from silapp.calc.sil import SIF_NOT_ENOUGH, Need
from silapp.sheets.data import Record, SheetData


def row_requirements(sheet: SheetData, record: Record, need: Need, **more: Any) -> Iterator[Requirement]:
    if record["sif_id"]:
        yield requirement_from(
            sheet,
            record["sif_id"],
            need,
            row=record["id"],
            number=record["number"],
            description=record["event"],
            **more,
        )


def row_findings(
    record: Record, need: Need, missing: tuple[Message, ...], warnings: tuple[Message, ...]
) -> Iterator[Finding]:
    row = record["id"]
    if missing:
        yield Finding("incomplete", Message("The rating is incomplete. Missing: {missing}.", missing=missing), row)
    if need == SIF_NOT_ENOUGH:
        message = Message("One SIF is not enough. Add an independent barrier or change the design.")
        yield Finding("sif_not_enough", message, row)
    if need.sil and not record["sif_id"]:
        yield Finding("sil_without_sif", Message("SIL {sil} belongs to no SIF yet.", sil=need.sil), row)
    for warning in warnings:
        yield Finding("advice", warning, row, is_open=False)
