"""The rows that a change to the plant touches, and closing it once they have been reviewed."""

from dataclasses import dataclass
from functools import cache

from django.utils import timezone

from silapp.accounts.models import Role, User
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change
from silapp.reviews.marks import Mark, marks
from silapp.reviews.models import Modification
from silapp.studies.models import Study
from silapp.tracing.following import Web
from silapp.tracing.index import Place
from silapp.tracing.showing import Shower, Shown
from silapp.tracing.subjects import Subject, subject_of


@dataclass(frozen=True)
class Line:
    """A line of a list to review."""

    shown: Shown
    mark: Mark
    is_done: bool


@dataclass(frozen=True)
class Checklist:
    lines: dict[Study, list[Line]]
    gone: list[str]
    """Rows that it touched, and that have been deleted or moved since."""
    unknown_tags: list[str]

    @property
    def count(self) -> int:
        return sum(map(len, self.lines.values()))

    @property
    def left(self) -> int:
        return sum(not line.is_done for lines in self.lines.values() for line in lines)


def checklist(modification: Modification) -> Checklist:
    """What it touches now, and all that it has touched before. Call it in `consistent_read` or in a change."""
    web, shower = Web(modification.plant), Shower()
    stored = {Place(place["sheet"], place["row"]): place["label"] for place in modification.places}
    touched = {*web.touched(_subject(modification)), *stored}
    marks_of = cache(lambda study: marks(shower.draft(study)))
    lines: dict[Study, list[Line]] = {}
    for place in web.entries:
        study = web.studies[place.sheet]
        if (place in touched or Place(place.sheet) in touched) and (mark := marks_of(study).get(place)):
            line = Line(shower.show(study, place), mark, mark.holds(since=modification.recorded_at))
            lines.setdefault(study, []).append(line)
    return Checklist(
        lines,
        gone=[label for place, label in stored.items() if place not in web.entries],
        unknown_tags=[
            tag for tag in _tags(modification) if not web.touched(subject_of(modification.plant, tags=[tag]))
        ],
    )


def _tags(modification: Modification) -> list[str]:
    return [tag.strip() for tag in modification.tags.splitlines() if tag.strip()]


def _subject(modification: Modification) -> Subject:
    equipment = [link.equipment for link in modification.touched.select_related("equipment")]
    return subject_of(modification.plant, equipment, _tags(modification))


def remember_places(modification: Modification) -> Checklist:
    """Call it in a change to the plant."""
    found = checklist(modification)
    known = {Place(place["sheet"], place["row"]) for place in modification.places}
    modification.places += [
        {**line.mark.place._asdict(), "label": f"{study.code}: {line.shown.label}"}
        for study, lines in found.lines.items()
        for line in lines
        if line.mark.place not in known
    ]
    modification.save(update_fields=["places"])
    return found


def close(user: User, modification: Modification) -> None:
    with change(user, modification.plant, Role.MANAGER):
        modification.refresh_from_db()
        if modification.closed_at:
            return
        if left := remember_places(modification).left:
            raise Refusal(Message("It cannot be closed yet. Left to review: {count}.", count=left))
        modification.closed_by, modification.closed_at = user.signature, timezone.now()
        modification.save()
