from typing import Any

from silapp.sheets.data import StudyData
from silapp.studies.models import Attendance, Meeting, Participant

# As many as fit across a page.
_MEETINGS_PER_TABLE = 12


def attendance_tables(study: StudyData) -> list[dict[str, Any]]:
    """Who was at which meeting: a row for each participant and a column for each meeting."""
    present = {(found["meeting_id"], found["participant_id"]) for found in study.records(Attendance)}
    meetings, team = study.records(Meeting), study.records(Participant)
    runs = [meetings[start : start + _MEETINGS_PER_TABLE] for start in range(0, len(meetings), _MEETINGS_PER_TABLE)]
    return [
        {
            "meetings": run,
            "rows": [
                {
                    **person,
                    "covers": Participant.describe(person["disciplines"]),
                    "present": [(meeting["id"], person["id"]) in present for meeting in run],
                }
                for person in team
            ],
        }
        for run in (runs or [[]] if team else [])
    ]
