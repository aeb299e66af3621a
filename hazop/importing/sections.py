"""A study's notes, on its page and in its protocol."""

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from hazop.models import StudyNote
from silapp.accounts.access import Request
from silapp.records.protocol import Part
from silapp.sheets.data import StudyData
from silapp.studies.models import Study


def notes_section(request: Request, study: Study) -> str:
    notes = StudyNote.objects.filter(study=study)
    return render_to_string("hazop/importing/notes.html", {"notes": notes}, request) if notes else ""


def notes_part(study: StudyData) -> Part | None:
    notes = study.records(StudyNote)
    return (_("Notes"), "hazop/importing/printed_notes.html", {"notes": notes}) if notes else None
