from django.template.loader import render_to_string

from hazop.models import StudyNote
from silapp.accounts.access import Request
from silapp.studies.models import Study


def notes_section(request: Request, study: Study) -> str:
    notes = StudyNote.objects.filter(study=study)
    return render_to_string("hazop/importing/notes.html", {"notes": notes}, request) if notes else ""
