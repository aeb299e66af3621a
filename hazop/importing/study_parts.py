"""The team, meetings, risk matrix and notes of an Open-PHA study."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from hazop.importing.texts import fitted, one_line, paragraphs
from hazop.models import StudyNote
from hazop.reading import results
from hazop.reading.results import Level, Note, RiskMatrix
from silapp.calc.numbers import typeable
from silapp.exchange.batch import Batch
from silapp.plants.models import NAME_LENGTH
from silapp.studies.models import Attendance, Meeting, Participant, Study


def add_study_parts(study: Study, batch: Batch, found: results.Study, notes: list[Note]) -> None:
    notes = [Note(_("Title"), found.title), *found.notes, *notes]
    team = _add_team(study, batch, found.team, notes)
    for meeting in found.meetings:
        _add_meeting(study, batch, meeting, team, notes)
    texts = {
        _("From the imported file"): paragraphs(note for note in notes if note.text),
        _("Risk matrix of the imported file"): paragraphs(_matrix_lines(found.matrix)),
    }
    for title, text in texts.items():
        if text:
            batch.add(StudyNote, study_id=study.id, title=title, text=text)


def _add_team(study: Study, batch: Batch, members: list[results.Member], notes: list[Note]) -> dict[str, str]:
    """Their ids by name. What each covers is left for the team to say."""
    known = {p.name.casefold(): str(p.id) for p in Participant.objects.filter(study=study)}
    team = {}
    for member in members:
        name = fitted(member.name, NAME_LENGTH, _("Name"), notes) or "?"
        job = fitted(", ".join(filter(None, [member.role, member.company])), NAME_LENGTH, name, notes)
        team[member.name] = known.get(name.casefold()) or batch.add(Participant, study_id=study.id, name=name, job=job)
        notes += [Note(f"{name}, {note.label}", note.text) for note in member.notes]
    return team


def _add_meeting(study: Study, batch: Batch, meeting: results.Meeting, team: dict[str, str], notes: list[Note]) -> None:
    own = list(meeting.notes)
    present = [name for name, value in meeting.attendance.items() if value in ("present", "partial")]
    own += [Note(_("Present in part"), name) for name in present if meeting.attendance[name] == "partial"]
    if meeting.date is None:
        parts = [meeting.title, *map(str, own), *present]
        notes.append(Note(_("Meeting without a date"), "; ".join(filter(None, parts))))
        return
    subject = fitted(meeting.title, NAME_LENGTH, _("Subject"), own)
    made = batch.add(Meeting, study_id=study.id, date=meeting.date, subject=subject, notes=paragraphs(own))
    for participant in {team[name] for name in present if name in team}:
        batch.add(Attendance, study_id=study.id, meeting_id=made, participant_id=participant)


def _matrix_lines(matrix: RiskMatrix) -> Iterator[str]:
    """It ranks risk and gives no SIL, so it cannot be a calibration. It is kept to explain the file's ratings."""
    ranks = defaultdict(list)
    for category, severity, likelihood, rank in matrix.cells:
        ranks[category, severity].append(f"{likelihood} → {rank}")
    yield from (f"Likelihood {_level(level)}" for level in matrix.likelihoods)
    yield from (f"Risk rank {_level(level)}" for level in matrix.ranks)
    for category, levels in matrix.severities.items():
        for level in levels:
            yield f"{category} {_level(level)}: {', '.join(ranks[category, level.code])}".rstrip(": ")


def _level(level: Level) -> str:
    rate = _("(%(rate)s a year)") % {"rate": typeable(level.per_year)} if level.per_year else ""
    return one_line(f"{level.code} – {level.description} {rate}")
