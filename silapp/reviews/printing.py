"""The protocol's part on revalidation and reviewed rows."""

from itertools import groupby

from django.utils.translation import gettext as _

from silapp.records.protocol import Part
from silapp.reviews.marks import Mark, marks
from silapp.reviews.models import Revalidation, Review
from silapp.sheets.data import StudyData


def protocol_part(study: StudyData) -> Part | None:
    if not (study.records(Review) or study.records(Revalidation)):
        return None
    runs = [list(run) for _key, run in groupby(marks(study).values(), _what_it_says)]
    lines = [(study.sheet(run[0].place.sheet), run) for run in runs]
    context = {
        "revalidations": study.records(Revalidation),
        "lines": [(sheet, [sheet.numbers[m.place.row] for m in run if m.place.row], run[0]) for sheet, run in lines],
    }
    return _("Review and revalidation"), "reviews/protocol.html", context


def _what_it_says(mark: Mark) -> tuple[object, ...]:
    """Rows that were marked together share a line."""
    return mark.place.sheet, mark.reviewed_at, mark.is_changed
