"""The team, meetings and risk matrix of an Open-PHA file."""

from hazop.reading.open_pha_records import Library, Record
from hazop.reading.results import Level, Meeting, Member, Note, RiskMatrix


def read_team(team: Library) -> list[Member]:
    return [
        Member(member.text("Name"), member.text("Company"), member.text("Title"), list(member.notes()))
        for member in team.records
    ]


def read_meetings(root: Record, sessions: Library, team: Library) -> list[Meeting]:
    attendance: dict[str, dict[str, str]] = {}
    for entry in root.children("Team_Members_Sessions"):
        if entry.peek("Value") and (member := team.get(entry.peek("Team_Member_ID"), entry.place)):
            present = attendance.setdefault(entry.peek("Session_ID"), {})
            present[member.peek("Name")] = entry.peek("Value").lower()
    meetings = []
    for session in sessions.records:
        title, date = session.text("Session"), session.date("Date")
        roles = [
            Note(role, member.peek("Name"))
            for role in ("Facilitator", "Scribe")
            if (member := team.get(session.peek(f"{role}_ID"), session.place))
        ]
        meetings.append(Meeting(title, date, attendance.get(session.peek("ID"), {}), [*roles, *session.notes()]))
    return meetings


class Criteria:
    def __init__(self, root: Record) -> None:
        self.record = root.child("Risk_Criteria")
        self.likelihoods = Library(self.record, "Likelihoods")
        self.severities = Library(self.record, "Severities")
        self.ranks = Library(self.record, "Risk_Rankings")

    def matrix(self) -> RiskMatrix:
        severities: dict[str, list[Level]] = {}
        for severity in self.severities.records:
            severities.setdefault(severity.peek("Severity_Type"), []).append(_level(severity, "RM_Tmel"))
        cells = [
            (s.peek("Severity_Type"), s.peek("Code"), likelihood.peek("Code"), rank.peek("Code"))
            for cell in self.record.children("Intersections")
            # The program leaves the cells of deleted classes behind.
            if (s := self.severities.by_id.get(cell.peek("Severity_ID")))
            and (likelihood := self.likelihoods.by_id.get(cell.peek("Likelihood_ID")))
            and (rank := self.ranks.by_id.get(cell.peek("Risk_Rank_ID")))
        ]
        likelihoods = [_level(record, "Frequency") for record in self.likelihoods.records]
        return RiskMatrix(likelihoods, severities, [_level(rank, "") for rank in self.ranks.records], cells)


def level_name(level: Record) -> str:
    return " - ".join(filter(None, (level.peek("Code"), level.peek("RM_Description"))))


def _level(record: Record, frequency_key: str) -> Level:
    return Level(record.peek("Code"), record.peek("RM_Description"), record.number(frequency_key))
