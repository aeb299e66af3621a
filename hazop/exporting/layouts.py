"""Screening and HAZOP rows in Excel and CSV, written so that hazop.reading.own_export reads back the same."""

from typing import Any

from django.utils.translation import gettext as _

from hazop.analysis import assessment_of
from hazop.models import Node, Safeguard, Screening
from hazop.reading.own_details import digest
from silapp.calc.barriers import CRITERIA, Standing
from silapp.office.layouts import Layout
from silapp.plants.models import Barrier, Sif
from silapp.sheets.data import Record, SheetData
from silapp.sheets.grid import Row
from silapp.studies.models import Action
from silapp.tabular.own_tables import write_list


class _Imported(Layout):
    is_imported = True
    own_columns = ("safeguards", "actions", "owners", "comment")

    def complete(self, row: Row, texts: dict[str, str]) -> dict[str, Any]:
        texts["comment"] = row.record["comment"]
        details = {"file_notes": notes} if (notes := row.record.get("file_notes")) else {}
        actions = self.sheet.actions.get(row.id)
        if not actions:
            return details
        texts["actions"] = write_list([(_one_line(action["text"]), _status(action)) for action in actions])
        owners = [f"{action['owner']} {action['due'] or ''}".strip() for action in actions]
        texts["owners"] = write_list([(owner or "–", "") for owner in owners]) if any(owners) else ""
        return details | {"actions": [_action_details(action) for action in actions]}


class ScreeningLayout(_Imported):
    def head(self) -> list[list[tuple[str, str]]]:
        notes = [record["notes"] for record in self.sheet.records(Screening) if record["notes"]]
        return super().head() + [[(_("Notes"), text)] for text in notes]


class NodeLayout(_Imported):
    def __init__(self, sheet: SheetData) -> None:
        super().__init__(sheet)
        self.safeguards = sheet.grouped(Safeguard, "scenario_id")
        self.described: set[str] = set()

    def head(self) -> list[list[tuple[str, str]]]:
        node = next(iter(self.sheet.records(Node)), {})
        labels = {"boundaries": _("Boundaries"), "design_intent": _("Design intent"), "notes": _("Notes")}
        line = [(label, node[key]) for key, label in labels.items() if node.get(key)]
        return super().head() + [line] * bool(line)

    def legend(self) -> str:
        first = _("K and S are rated as if no barrier existed. A safeguard in brackets is not counted.")
        return first + " " + _("– means no SIL, and * that one SIF is not enough.")

    def complete(self, row: Row, texts: dict[str, str]) -> dict[str, Any]:
        _deviation, cause, scenario = row.path
        details = {"starts": row.start, **super().complete(row, texts), **_given(scenario, "waiver", "waived_reading")}
        if row.start < 2:
            details |= _given(cause, "is_control_failure", "failed_system")
        if scenario["sif_id"] and (tag := self.sheet.study.entry(Sif, scenario["sif_id"])["tag"]):
            details["sif_tag"] = tag
        if safeguards := self.safeguards.get(row.id):
            verdicts = assessment_of(self.sheet, row.id).verdicts
            lines = [
                self._safeguard(s, v.standing is Standing.COUNTED) for s, v in zip(safeguards, verdicts, strict=True)
            ]
            texts["safeguards"] = write_list([item for item, _details in lines])
            details["safeguards"] = [known for _item, known in lines]
        return details

    def _safeguard(self, safeguard: Record, is_counted: bool) -> tuple[tuple[str, str], dict[str, Any]]:
        barrier = self.sheet.study.entry(Barrier, safeguard["barrier_id"])
        text, remark = barrier["name"] if is_counted else f"({barrier['name']})", ""
        details = {"text": digest(text), **_given(safeguard, "reason")}
        if safeguard["is_credited"]:
            details["credit"], remark = ("counted", "") if is_counted else ("claimed", _("not counted"))
        if barrier["id"] not in self.described:
            self.described.add(barrier["id"])
            details["barrier"] = {
                **_given(barrier, "kind", "tag", "system", "pfd", "pfd_source", "description"),
                "sif": self.sheet.study.name_of(Sif, barrier["sif_id"]),
                "meets": [criterion for criterion in CRITERIA if barrier[criterion]],
            }
        return (text, remark), details


def _given(record: Record, *keys: str) -> dict[str, Any]:
    return {key: record[key] for key in keys if record[key] not in (None, "")}


def _one_line(text: str) -> str:
    return " ".join(text.splitlines())


def _status(action: Record) -> str:
    return "" if action["status"] == Action.Status.OPEN else str(Action.Status(action["status"]).label)


def _action_details(action: Record) -> dict[str, Any]:
    closing = _given(action, "status", "evidence", "closed_on", "verified_on") if _status(action) else {}
    return {"text": digest(action["text"]), "number": action["number"], **closing}
