"""Why a signed revision no longer rests on what the plant now says. It is worked out, never stored."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from silapp.comparing.records import entries_between
from silapp.comparing.results import results_of
from silapp.history.models import Entry
from silapp.history.words import Names, Told, tell
from silapp.plants.models import Plant, Registered
from silapp.records import snapshots
from silapp.records.models import Revision, in_force
from silapp.sheets.data import SheetData, StudyData
from silapp.sheets.draft import select
from silapp.sheets.summaries import summaries
from silapp.studies.models import Study

# No calculation reads it. A name is another matter, since independence is judged by names and tags.
_MERE_WORDING = {"description"}


def causes(revision: Revision) -> list[str]:
    """In the reader's language. Call it in `consistent_read`."""
    study = snapshots.read(revision.content)
    return [*_calibration(revision), *_registers(revision), *_other_studies(study)]


def outdated(plant: Plant) -> dict[Study, dict[str, Any]]:
    """The number of the revision in force and its causes, for each study that has any."""

    def summarise(draft: StudyData) -> dict[str, Any]:
        revision = in_force(draft.study["id"])
        return {"number": revision and revision.number, "causes": causes(revision) if revision else []}

    found = summaries(plant, f"outdated-{get_language()}", summarise, of_all_sheets=True)
    return {study: summary for study, summary in found.items() if summary["causes"]}


def _calibration(revision: Revision) -> Iterator[str]:
    frozen, now = revision.content["calibration"], revision.study.calibration
    if frozen["id"] != str(now.id):
        text = _("The study has moved from version %(old)d of the calibration to version %(new)d.")
        yield text % {"old": frozen["version"], "new": now.version}


def _registers(revision: Revision) -> Iterator[str]:
    registers = {model._meta.label_lower: model for model in apps.get_models() if issubclass(model, Registered)}
    used = {label: entries for label, entries in revision.content["registers"].items() if label in registers}
    if not used:
        return
    today = select(*((registers[label], "id", list(entries)) for label, entries in used.items()))
    for (label, entries), records in zip(used.items(), today, strict=True):
        for entry in entries_between(label, entries.values(), records):
            if (told := tell(entry, Names([entry]))) and (text := _in_words(told)):
                yield f"{text} ({_author(told, revision)})"


def _in_words(told: Told) -> str:
    if told.entry.action == Entry.Action.DELETE:
        return told.what
    changed = [one for one in told.differences if one.name not in _MERE_WORDING]
    values = "; ".join(f"{one.label}: {one.before or '–'} → {one.after or '–'}" for one in changed)
    return f"{told.what}. {values}" if values else ""


def _author(told: Told, revision: Revision) -> str:
    """Who last changed one of the values that differ."""
    columns = [column for column in told.entry.values if column not in _MERE_WORDING and told.entry.changed(column)]
    since = Entry.objects.filter(object_id=told.entry.object_id, id__gt=revision.history_until).order_by("-id")
    last = next((entry for entry in since if any(map(entry.changed, columns))), None)
    return f"{last.user_name}, {timezone.localdate(last.at)}" if last else _("not in the history")


def _other_studies(study: StudyData) -> Iterator[str]:
    for sheet in study.sheets:
        if sheet.kind.watches_plant:
            today = SheetData(study, {**sheet.head, "linked": sheet.kind.linked_inputs(sheet)})
            if results_of(today) != results_of(sheet):
                text = _("%(sheet)s gives another result with what the plant's studies and logs now say.")
                yield text % {"sheet": f"{sheet.kind.label}: {sheet.title}"}
