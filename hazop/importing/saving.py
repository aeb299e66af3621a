"""Turns the contents of a file into records. It only adds, which is what makes an import simple to undo."""

import uuid
from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from hazop.importing.actions import Actions
from hazop.importing.registers import Barriers, Register
from hazop.importing.row_numbers import numbers_for
from hazop.importing.study_parts import add_study_parts
from hazop.importing.texts import fitted, paragraphs
from hazop.lopa_hooks import SAVERS, SavedRow
from hazop.models import Cause, Deviation, Event, Node, Safeguard, Scenario, Screening
from hazop.reading import results
from hazop.reading.own_details import Details
from hazop.reading.results import Contents, Note, Row
from hazop.reading.vocabulary import words
from silapp.calc.messages import Message
from silapp.exchange.batch import Batch
from silapp.plants.models import NAME_LENGTH, Equipment, Sif, Unit
from silapp.studies.models import Sheet, Study

_NO_DETAILS = Details()


class Saver:
    """Use it inside a change that holds the whole plant, since it reads the registers only once."""

    def __init__(self, study: Study, contents: Contents) -> None:
        self.study, self.contents, self.batch = study, contents, Batch()
        self.units, self.equipment, self.sifs = (Register(m, study.plant, self.batch) for m in (Unit, Equipment, Sif))
        rows = [row for sheet in contents.sheets for row in sheet.rows]
        on_nodes = [s for sheet in contents.sheets if sheet.kind == "hazop" for r in sheet.rows for s in r.safeguards]
        for row in filter(lambda row: row.details and row.details.sif_tag, rows):
            self.sifs.named(row.sif, tag=(row.details or _NO_DETAILS).sif_tag)
        unlinked = contents.study.unlinked_safeguards if contents.study else []
        self.barriers = Barriers(study.plant, self.batch, self.sifs, [*on_nodes, *unlinked])
        self.actions = Actions(study, self.batch, (action for row in rows for action in row.actions))
        self.warnings: list[Message] = self.barriers.warnings
        self._position = study.sheets.aggregate(last=Max("position"))["last"] or 0
        self._with_lopa: list[SavedRow] = []

    def save(self, report: Callable[[float], None]) -> None:
        sheets = [(sheet, str(uuid.uuid4())) for sheet in self.contents.sheets]
        nodes = {sheet.title: sheet_id for sheet, sheet_id in reversed(sheets) if sheet.kind == "hazop"}
        for sheet, sheet_id in sheets:
            notes = list(sheet.notes)
            head = self._head(sheet, sheet_id, notes)
            if sheet.kind == "hazop":
                self._add_node(sheet, head, notes)
            else:
                self._add_screening(sheet, sheet_id, notes, nodes)
        for save_lopa in SAVERS:
            save_lopa(self, self._with_lopa)
        if found := self.contents.study:
            notes = []
            for action in found.unlinked_actions:
                self.actions.add(action, notes)
            add_study_parts(self.study, self.batch, found, notes)
        self.batch.save(report)

    def add_sheet(self, **values: Any) -> str:
        self._position += 1
        return self.batch.add(Sheet, **values | {"study_id": self.study.id, "position": self._position})

    def _head(self, sheet: results.Sheet, sheet_id: str, notes: list[Note]) -> dict[str, Any]:
        head = {
            "id": sheet_id,
            "kind": sheet.kind,
            "title": fitted(sheet.title or sheet.source, NAME_LENGTH, _("Title"), notes),
            "unit_id": self.units.named(sheet.unit),
            "equipment_id": self.equipment.named(sheet.equipment),
            "documents": fitted(sheet.documents, 300, _("Review documents (e.g. P&ID)"), notes),
            "date": sheet.date,
            "initials": fitted(sheet.signature, 60, _("Signature"), notes),
        }
        self.add_sheet(**head)
        return head

    def _add_screening(self, sheet: results.Sheet, sheet_id: str, notes: list[Note], nodes: dict[str, str]) -> None:
        notes += [Note(_("Boundaries"), sheet.boundaries), Note(_("Design intent"), sheet.design_intent)]
        self.batch.add(Screening, sheet_id=sheet_id, notes=paragraphs(note for note in notes if note.text))
        for row, values in self._rated_rows(sheet, sheet_id):
            homeless = {
                _("Safeguards"): "; ".join(safeguard.name for safeguard in row.safeguards),
                _("Barrier count"): "" if row.file_barriers is None else str(row.file_barriers),
                "SIL": row.file_sil,
                _("SIF"): row.sif,
                _("HAZOP node"): "" if row.node in nodes else row.node,
            }
            comment = paragraphs([row.comment, *(Note(label, text) for label, text in homeless.items() if text)])
            node = nodes.get(row.node) if row.node else None
            self.batch.add(Event, **values, event=row.event, causes=row.cause, node_id=node, comment=comment)

    def _add_node(self, sheet: results.Sheet, head: dict[str, Any], notes: list[Note]) -> None:
        add, sheet_id = self.batch.add, head["id"]
        texts = {"boundaries": sheet.boundaries, "design_intent": sheet.design_intent, "notes": paragraphs(notes)}
        add(Node, sheet_id=sheet_id, **texts)
        deviation = cause = ""
        for row, values in self._rated_rows(sheet, sheet_id):
            details, place = row.details or _NO_DETAILS, {"sheet_id": sheet_id, "position": values["position"]}
            if row.starts_deviation or not deviation:
                deviation, cause = add(Deviation, **place, variable=_variable(row), guide_word=row.guide_word), ""
            if row.starts_cause or not cause:
                control = {"is_control_failure": details.is_control_failure, "failed_system": details.failed_system}
                cause = add(Cause, **place, deviation_id=deviation, text=row.cause, **control)
            add(
                Scenario,
                **values,
                cause_id=cause,
                sif_id=self.sifs.named(row.sif),
                comment=row.comment,
                waiver=details.waiver,
                waived_reading=details.waived_reading,
                file_sil=row.file_sil or "",
                file_barriers=row.file_barriers,
            )
            self._add_safeguards(row, sheet_id, values["id"])
            if row.lopa:
                self._with_lopa.append(SavedRow(row, row.lopa, values["id"], values["number"], head))

    def _rated_rows(self, sheet: results.Sheet, sheet_id: str) -> Iterator[tuple[Row, dict[str, Any]]]:
        """Each row with the columns that both kinds have."""
        numbers = numbers_for([row.number for row in sheet.rows])
        for position, (row, number) in enumerate(zip(sheet.rows, numbers, strict=True), start=1):
            values = {"id": str(uuid.uuid4()), "sheet_id": sheet_id, "position": position, "number": number}
            values |= {"consequence": row.consequence, "severity": row.classes, "likelihood": row.likelihood}
            values["is_negligible"] = row.too_small and not row.classes
            notes = row.notes + self.actions.link(sheet_id, str(values["id"]), row.actions)
            if row.number and number not in (row.number, row.number.partition(".")[2]):
                notes.insert(0, Note(_("No. in the file"), row.number))
            yield row, values | {"file_notes": paragraphs([(row.details or _NO_DETAILS).file_notes, *notes])}

    def _add_safeguards(self, row: Row, sheet_id: str, scenario: str) -> None:
        once: dict[str, results.Safeguard] = {}
        for safeguard in row.safeguards:
            barrier = self.barriers.id_of(safeguard)
            if barrier not in once or (safeguard.credited and not once[barrier].credited):
                once[barrier] = safeguard
        for position, (barrier, safeguard) in enumerate(once.items()):
            claim = {"is_credited": safeguard.credited, "reason": safeguard.reason, "position": position}
            self.batch.add(Safeguard, sheet_id=sheet_id, scenario_id=scenario, barrier_id=barrier, **claim)


def _variable(row: Row) -> str:
    """A deviation in free words goes under the variable, unless it only repeats the two words."""
    said = {*words(row.variable), *words(row.guide_word)}
    more = [text for text in (row.description, row.event) if text and not (said and said.issuperset(words(text)))]
    return paragraphs([row.variable, *more])
