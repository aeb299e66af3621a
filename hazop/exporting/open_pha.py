"""A study as an Open-PHA file, with causes above consequences and explicit LOPA."""

import json
from collections import defaultdict
from datetime import date
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from hazop import lopa_hooks, node
from hazop.analysis import assessment_of
from hazop.calc.notation import severity_text
from hazop.exporting import open_pha_schema as schema
from hazop.exporting.open_pha_criteria import Criteria, number
from hazop.exporting.open_pha_schema import new_id, record
from hazop.models import Node, Safeguard
from hazop.reading.results import Factor
from silapp.calc.barriers import Standing
from silapp.office.layouts import edition
from silapp.plants.models import Barrier, Sif
from silapp.records.exports import Source
from silapp.sheets.data import Record, SheetData, StudyData
from silapp.sheets.grid import Row
from silapp.studies.models import Action, Attendance, Drawing, Meeting, ParkedQuestion, Participant
from silapp.web.wording import say


def write(source: Source) -> bytes:
    return json.dumps(_Writer(source.data()).document(), ensure_ascii=False, separators=(",", ":")).encode()


class _Writer:
    def __init__(self, study: StudyData) -> None:
        self.study, self.criteria = study, Criteria(study.calibration)
        self.analysed = {row: found for source in lopa_hooks.SOURCES for row, found in source(study).items()}
        self.lists: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)

    def add(self, kind: str, *name: object, **values: Any) -> str:
        found = new_id(kind, *name)
        if found not in self.lists[kind]:
            self.lists[kind][found] = record(kind, found, **values)
        return found

    def document(self) -> dict[str, Any]:
        study = self.study
        self._add_study_lists()
        for sheet in filter(_is_node, study.sheets):
            self._add_node(sheet)
        overview = {
            "Study_Name": study.study["title"],
            "Facility": study.plant["name"],
            "Report_Number": edition(study),
            "Project_Description": study.study["scope"],
            "General_Notes": self._left_out(),
        }
        lists = [(name, list(self.lists[name].values()) or [record(name)]) for name in schema.LISTS]
        lists.insert(schema.LISTS.index("Check_Lists"), ("Risk_Criteria", self.criteria.lists()))  # type: ignore[arg-type]
        return {
            "Overview": {key: schema.text(overview.get(key)) for key in schema.OVERVIEW.split()},
            "Settings": schema.settings(self.criteria.names()),
            **dict(lists),
        }

    def _left_out(self) -> str:
        lines = [
            _(
                "Exported from silapp. Open-PHA has no field for a class in each category, the SIF, the SIL read in "
                "the matrix or the reasons for credit, so they are in each row's comment. The SIL matrices, attached "
                "files, history and signatures are left out."
            )
        ]
        if others := [f"{s.kind.label}: {s.title}" for s in self.study.sheets if not _is_node(s)]:
            lines.append(_("These sheets are left out: %(sheets)s.") % {"sheets": "; ".join(others)})
        if self.analysed:
            lines.append(_("LOPA inputs are given only for causes that are HAZOP rows. Here they are not summed."))
        return "\n".join(lines)

    def _add_study_lists(self) -> None:
        records, add = self.study.records, self.add
        for p in records(Participant):
            add(
                "Team_Members",
                p["id"],
                Name=p["name"],
                Title=p["job"],
                Expertise=Participant.describe(p["disciplines"]),
            )
        for m in records(Meeting):
            add("Sessions", m["id"], Date=_date(m["date"]), Session=m["subject"], Session_Comments=m["notes"])
        for a in records(Attendance):
            member, session = new_id("Team_Members", a["participant_id"]), new_id("Sessions", a["meeting_id"])
            add("Team_Members_Sessions", a["id"], Team_Member_ID=member, Session_ID=session, Value="Present")
        for d in records(Drawing):
            add("Drawings", d["number"], Drawing=d["number"], Revision=d["revision"], Drawing_Description=d["title"])
        for q in records(ParkedQuestion):
            add(
                "Parking_Lot",
                q["id"],
                Parking_Lot_Issue=q["question"],
                Response=q["answer"],
                Start_Date=_date(q["raised"]),
            )
        for action in records(Action):
            parts = {
                "": action["text"],
                "_Responsible_Party": action["owner"],
                "_Status": "Completed" if action["status"] != Action.Status.OPEN else "",
                "_Due_Date": _date(action["due"]),
                "_Comments": action["evidence"],
            }
            add("Pha_Recommendations", action["id"], **{f"Pha_Recommendation{end}": v for end, v in parts.items()})

    def _add_node(self, sheet: SheetData) -> None:
        about, head = next(iter(sheet.records(Node)), {}), sheet.head
        safeguards = sheet.grouped(Safeguard, "scenario_id")
        deviations = []
        for deviation, rows in groupby(node.GRID.rows(sheet), lambda row: row.path[0]):
            # Frequency and enabling events belong to the cause there, so an analysed row gets a cause of its own.
            runs = groupby(rows, lambda row: row.id if row.id in self.analysed else row.path[1]["id"])
            causes = [self._cause(list(own), safeguards) for _key, own in runs]
            words = {"Parameter": deviation["variable"], "Guide_Word": deviation["guide_word"]}
            text = " ".join(filter(None, words.values()))
            deviations.append(record("Deviations", new_id(deviation["id"]), Deviation=text, **words, Causes=causes))
        remarks = {_("Date"): head["date"], _("Signature"): head["initials"], "": about.get("notes")}
        self.add(
            "Nodes",
            sheet.id,
            Node_Description=sheet.title,
            Intention=about.get("design_intent"),
            Boundary=about.get("boundaries"),
            Equipment_Tags=sheet.equipment,
            Location=sheet.unit,
            Node_Comments=_labelled(remarks),
            Drawing_IDs=head["documents"] and [self.add("Drawings", head["documents"], Drawing=head["documents"])],
            Deviations=deviations,
        )

    def _cause(self, rows: list[Row], safeguards: dict[str, list[Record]]) -> dict[str, Any]:
        values = {
            "Cause": rows[0].path[1]["text"],
            "Consequences": [self._consequence(r, safeguards[r.id]) for r in rows],
        }
        if analysed := self.analysed.get(rows[0].id):
            values["Frequency"] = number(analysed.lopa.frequency_per_year)
            values["Enabling_Events"] = _factors("Enabling_Events", "EE", rows[0].id, analysed.lopa.enabling_events)
        return record("Causes", new_id("cause", rows[0].id), **values)

    def _consequence(self, row: Row, safeguards: list[Record]) -> dict[str, Any]:
        scenario, assessment = row.record, assessment_of(row.sheet, row.id)
        pairs = zip(safeguards, assessment.verdicts, strict=True)
        counted = {safeguard["barrier_id"]: verdict.standing is Standing.COUNTED for safeguard, verdict in pairs}
        lopa: dict[str, Any] = {}
        pfds: dict[str, float] = {}
        if analysed := self.analysed.get(row.id):
            pfds = analysed.barriers
            counted = dict.fromkeys(counted, False) | dict.fromkeys(pfds, True)
            lopa["Tmel"] = number(analysed.lopa.tolerable_per_year.get(""))
            lopa["Conditional_Modifiers"] = _factors("Conditional_Modifiers", "CM", row.id, analysed.lopa.modifiers[""])
        remarks = {
            "": scenario["comment"],
            _("Notes from the file"): scenario.get("file_notes"),
            _("Row"): scenario["number"],
            "K": severity_text(scenario["severity"], scenario["is_negligible"], self.study.calibration),
            _("SIL read in matrix"): assessment.need and say(assessment.need.label),
            _("SIF"): self.study.name_of(Sif, scenario["sif_id"]),
            _("No detailed analysis is made"): assessment.is_waived and scenario["waiver"],
            **{self.study.name_of(Barrier, s["barrier_id"]): s["reason"] for s in safeguards if s["reason"]},
        }
        return record(
            "Consequences",
            new_id(row.id),
            Consequence=scenario["consequence"],
            **self.criteria.rating(scenario["severity"], scenario["likelihood"]),
            Lopa_Required=assessment.reading.needs_detailed_analysis or bool(analysed) or None,
            Safeguard_IDs=[self._safeguard(barrier, is_ipl, pfds.get(barrier)) for barrier, is_ipl in counted.items()],
            **lopa,
            Pha_Recommendation_IDs=[new_id("Pha_Recommendations", a["id"]) for a in row.sheet.actions.get(row.id, [])],
            Pha_Comment_IDs=[self.add("Pha_Comments", row.id, Pha_Comment=_labelled(remarks))],
        )

    def _safeguard(self, barrier_id: str, is_counted: bool, own_pfd: float | None) -> str:
        """Being an IPL belongs to the safeguard there, so one that counts on only some rows is written twice."""
        barrier = self.study.entry(Barrier, barrier_id)
        pfd = number(own_pfd or barrier["pfd"])
        return self.add(
            "Safeguards",
            barrier["id"],
            is_counted,
            pfd,
            Safeguard=barrier["name"],
            Safeguard_Type=barrier["kind"],
            Ipl_Tag=barrier["tag"],
            Is_Safeguard=True,
            Safeguard_Independent=barrier["is_independent"] or None,
            Safeguard_Auditable=barrier["is_auditable"] or None,
            Safeguard_Effective=barrier["is_effective"] or None,
            Is_Ipl=is_counted,
            Pfd=pfd,
            Safeguard_Comments=barrier["description"],
        )


def _is_node(sheet: SheetData) -> bool:
    return sheet.kind.key == node.NodeKind.key


def _factors(kind: str, prefix: str, row: str, factors: list[Factor]) -> list[dict[str, Any]]:
    values = [{f"{prefix}_Description": f.name, f"{prefix}_Probability": number(f.probability)} for f in factors]
    return [record(kind, new_id(kind, row, index), **own) for index, own in enumerate(values)]


def _labelled(texts: dict[str, Any]) -> str:
    return "\n".join(f"{label}: {text}" if label else text for label, text in texts.items() if text)


def _date(iso: str | None) -> str:
    return date.fromisoformat(iso).strftime("%m/%d/%Y") if iso else ""
