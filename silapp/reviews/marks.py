"""The reviewed mark of a row. It holds for as long as the row says what its reviewer saw."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils import timezone

from silapp.accounts.models import User
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change
from silapp.plants.models import Registered
from silapp.records import snapshots
from silapp.reviews.models import Review
from silapp.sheets.data import Record, StudyData
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study
from silapp.tracing.index import Part, Place, has_own_rows, parts, pointers

_NO_CONTENT = ("position", "number")


@dataclass(frozen=True)
class Mark:
    """A row, or a sheet that is one analysis, with its latest review."""

    place: Place
    fingerprint: str
    review: Record | None

    @property
    def key(self) -> str:
        return ":".join([*self.place, self.fingerprint])

    @property
    def reviewed_at(self) -> datetime | None:
        return datetime.fromisoformat(self.review["reviewed_at"]) if self.review else None

    @property
    def is_changed(self) -> bool:
        return self.review is not None and self.review["fingerprint"] != self.fingerprint

    def holds(self, since: datetime | None = None) -> bool:
        at = self.reviewed_at
        return at is not None and not self.is_changed and (since is None or at >= since)


def marks(study: StudyData) -> dict[Place, Mark]:
    study.load(study.sheets)
    reviews = {Place(review["sheet_id"], review["row"] or ""): review for review in study.records(Review)}
    return {
        place: Mark(place, _fingerprint(study, found), reviews.get(place))
        for sheet in study.sheets
        for place, found in parts(sheet).items()
        if bool(place.row) == has_own_rows(sheet.kind)
    }


def _fingerprint(study: StudyData, found: list[Part]) -> str:
    """Of the records, the register entries that they rest on, and the calibration."""
    said: dict[str, Any] = {"calibration": study.study["calibration_id"]}
    waiting = list(found)
    while waiting:
        part = waiting.pop()
        # Blanks are left out, so that a column added by a later version changes nothing.
        said[part[1]["id"]] = {key: value for key, value in part[1].items() if key not in _NO_CONTENT and _says(value)}
        for field, entry in pointers(part, Registered):
            if entry not in said:
                waiting.append((field.related_model, study.entry(field.related_model, entry)))
    return snapshots.sha256(snapshots.canonical(said))[:16]


def _says(value: Any) -> bool:
    return value is not None and value != ""


def mark_reviewed(user: User, study: Study, keys: set[str], note: str) -> None:
    """A key holds the fingerprint of what the reviewer was shown."""
    with change(user, study):
        chosen = [mark for mark in marks(DraftStudy(study)).values() if mark.key in keys]
        if len(chosen) < len(keys):
            raise Refusal(Message("A row has changed since the page was shown, so none was marked. Read it again."))
        values = {"reviewed_by": user.signature, "reviewed_at": timezone.now(), "note": note}
        reviews = [
            Review(study=study, sheet_id=sheet, row=row or None, fingerprint=mark.fingerprint, **values)
            for mark in chosen
            for sheet, row in [mark.place]
        ]
        Review.objects.bulk_create(
            reviews, update_conflicts=True, unique_fields=["sheet", "row"], update_fields=["fingerprint", *values]
        )
