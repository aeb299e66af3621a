"""Adds a file's actions to the study's register."""

from collections.abc import Iterable
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.importing.texts import fitted, one_line
from hazop.reading import results
from hazop.reading.results import Note
from hazop.reading.vocabulary import CLOSED, key, words
from silapp.exchange.batch import Batch
from silapp.plants.models import NAME_LENGTH
from silapp.sheets.models import ActionLink
from silapp.sheets.row_actions import next_action_number
from silapp.studies.models import Action, Study


class Actions:
    def __init__(self, study: Study, batch: Batch, listed: Iterable[results.Action]) -> None:
        self.study, self.batch = study, batch
        self._shared: dict[str, str] = {}
        first_free = next_action_number(study.id)
        # Our own export's numbers are kept, if the study has never used them.
        self._own_numbers = {a.details.number for a in listed if a.details and a.details.number >= first_free}
        self._next = max(self._own_numbers, default=first_free - 1) + 1

    def link(self, sheet: str, row: str, actions: list[results.Action]) -> list[Note]:
        """Returns what the actions have no field for, as notes for the row."""
        notes: list[Note] = []
        for position, action in enumerate(actions, start=1):
            found = self._shared.get(action.identity) or self.add(action, notes, str(position))
            self.batch.add(ActionLink, sheet_id=sheet, row=row, action_id=found, position=position)
        return notes

    def add(self, action: results.Action, notes: list[Note], place: str = "") -> str:
        own, number = list(action.notes), self._number(action)
        if action.number not in ("", place):
            own.append(Note(_("number in the file"), action.number))
        values = {"text": one_line(action.text) or "?", "due": action.due, **_status(action)}
        values["owner"] = fitted(action.owner, NAME_LENGTH, _("Owner"), own)
        found = self.batch.add(Action, study_id=self.study.id, number=number, **values)
        notes += [Note(f"A{number}, {note.label}".rstrip(", "), note.text) for note in own]
        if action.identity:
            self._shared[action.identity] = found
        return found

    def _number(self, action: results.Action) -> int:
        if action.details and action.details.number in self._own_numbers:
            self._own_numbers.remove(action.details.number)
            return action.details.number
        self._next += 1
        return self._next - 1


def _status(action: results.Action) -> dict[str, Any]:
    if action.details:
        return action.details.model_dump(exclude={"text", "number"})
    for note in action.notes:
        if "status" in words(note.label) and key(note.text) in CLOSED:
            evidence = _("The imported file says “%(status)s”.") % {"status": note.text}
            return {"status": Action.Status.CLOSED, "evidence": evidence, "closed_on": timezone.localdate()}
    return {}
