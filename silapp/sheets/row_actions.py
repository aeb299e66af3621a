"""Actions as they come and go with the rows that they belong to."""

import uuid
from collections.abc import Iterable
from typing import Any

from django.db.models import Max

from silapp.history.models import Entry
from silapp.sheets.models import ActionLink
from silapp.studies.models import Action, Sheet


def next_action_number(study_id: uuid.UUID) -> int:
    """Never that of a deleted action, which a signed protocol may cite and an undo may bring back."""
    highest = Action.objects.filter(study_id=study_id).aggregate(highest=Max("number"))["highest"]
    deleted = Entry.objects.filter(study_id=study_id, subject=Action._meta.label_lower, action="delete")
    return int(max([highest or 0, *deleted.values_list("before__number", flat=True)])) + 1


def add_action(sheet: Sheet, row: uuid.UUID, position: float, **values: Any) -> Action:
    action = Action.objects.create(study_id=sheet.study_id, number=next_action_number(sheet.study_id), **values)
    ActionLink.objects.create(sheet=sheet, row=row, action=action, position=position)
    return action


def unlink(links: Iterable[ActionLink]) -> None:
    """An open action goes with its last row. A closed one is evidence, and stays in the register."""
    links = list(links)
    if links:
        ActionLink.objects.filter(id__in=[link.id for link in links]).delete()
        actions = [link.action_id for link in links]
        Action.objects.filter(id__in=actions, status=Action.Status.OPEN, links=None).delete()
