"""Open-PHA studies (.opha), after Kenexis' description of the format."""

from collections.abc import Iterator

from hazop.reading.corrections import Job
from hazop.reading.open_pha_lopa import CATEGORIES, LopaReader
from hazop.reading.open_pha_records import Library, Record
from hazop.reading.open_pha_study import Criteria, level_name, read_meetings, read_team
from hazop.reading.ratings import map_likelihood, map_severity
from hazop.reading.results import Action, Note, Row, Safeguard, Sheet, Study
from silapp.calc.decoding import decode_with_guess, parse_json
from silapp.calc.messages import Message, Refusal
from silapp.tabular.limits import Budget

_OUR_CATEGORY = {"Safety": "health", "Environment": "environment", "Asset": "property"}
_STAGES = {
    "_Before_Safeguards": "",
    "": " with safeguards",
    "_After_Recommendations": " after recommendations",
}
_SILS = {"NoSil": "-", "Sil1": "1", "Sil2": "2", "Sil3": "3", "Sil4": "4"}
_NEWEST_REVISION = 42


def read_open_pha(content: bytes, job: Job) -> None:
    text, guess = decode_with_guess(content)
    data = parse_json(text)
    if isinstance(data, dict) and {"study", "sheets"} <= data.keys():
        raise Refusal(Message("The file is a whole study. A safety manager imports it from the plant's menu More."))
    if not isinstance(data, dict) or "Nodes" not in data:
        raise Refusal(Message("The file is JSON but not an Open-PHA study, since it has no “Nodes”."))
    if guess:
        job.warn(guess)
    try:
        _Reader(Record(data, "", job)).read()
    except RecursionError:
        raise Refusal(Message("The file is nested too deeply.")) from None


class _Reader:
    def __init__(self, root: Record) -> None:
        self.root, self.job = root, root.job
        self.settings, self.overview = root.child("Settings"), root.child("Overview")
        self.lopa, self.criteria = LopaReader(self.settings), Criteria(root)
        self.safeguards, self.drawings = Library(root, "Safeguards"), Library(root, "Drawings")
        self.sessions, self.team = Library(root, "Sessions"), Library(root, "Team_Members")
        kinds = ("Pha_Recommendation", "Lopa_Recommendation", "Check_List_Recommendation")
        self.actions = {kind: Library(root, kind + "s") for kind in kinds}
        self.comments = {kind: Library(root, kind + "s") for kind in ("Pha_Comment", "Lopa_Comment")}
        self.budget = Budget()

    def read(self) -> None:
        if (self.settings.number("Ds_Rev") or 0) > _NEWEST_REVISION:
            self.job.warn(Message("The file is from a newer Open-PHA than is known. New fields are kept as notes."))
        nodes = self.root.children("Nodes")
        self.budget.spend(sheets=len(nodes))
        self.job.contents.sheets = [self._sheet(node, number) for number, node in enumerate(nodes, start=1)]
        if not any(sheet.rows for sheet in self.job.contents.sheets):
            self.job.warn(Message("The study has no scenarios."))
        self.job.contents.study = self._study()

    def _study(self) -> Study:
        title = self.overview.text("Study_Name")
        team, meetings = read_team(self.team), read_meetings(self.root, self.sessions, self.team)
        others = list(self.root.notes())
        for library in (self.drawings, *self.comments.values()):
            others += [Note(library.key, "; ".join(map(str, r.notes()))) for r in library.unlinked()]
        if others:
            labels = list(dict.fromkeys(note.label for note in others))
            self.job.warn(Message("These parts have no home, and are kept as notes: {parts}.", parts=labels))
        safeguards = [self._safeguard(record) for record in self.safeguards.unlinked()]
        actions = [_action(r, kind) for kind, library in self.actions.items() for r in library.unlinked()]
        if safeguards or actions:
            self.job.warn(
                Message(
                    "No scenario uses these safeguards and recommendations: {names}.",
                    names=[safeguard.name for safeguard in safeguards] + [action.text for action in actions],
                )
            )
        notes = [*self.overview.notes(), *others]
        return Study(title, notes, team, meetings, self.criteria.matrix(), safeguards, actions)

    def _sheet(self, node: Record, number: int) -> Sheet:
        title = node.place = node.text("Node_Description") or str(number)
        sheet = Sheet("hazop", title, title, self.overview.peek("Unit"), node.text("Equipment_Tags"))
        sheet.boundaries, sheet.design_intent = node.text("Boundary"), node.text("Intention")
        drawings = self.drawings.follow(node, "Drawing_IDs")
        sheet.documents = "\n".join(drawing.text("Drawing") for drawing in drawings)
        sheet.date = max(
            filter(None, (s.date("Date") for s in self.sessions.follow(node, "Session_IDs"))), default=None
        )
        for place, deviation in enumerate(node.children("Deviations"), start=1):
            sheet.rows += self._rows(deviation, f"{number}.{place}")
        sheet.notes = list(node.notes())
        sheet.notes += [Note(f"{d.peek('Drawing')}, {n.label}", n.text) for d in drawings for n in d.notes()]
        if node.peek("Disabled") == "true":
            self.job.warn(Message("The node is disabled in Open-PHA, and is read like the others."), title)
        return sheet

    def _rows(self, deviation: Record, number: str) -> Iterator[Row]:
        words = [deviation.text(key) for key in ("Parameter", "Guide_Word", "Deviation")]
        last_cause = None
        for place, cause, consequence in list(self._pairs(deviation)):
            row = Row(None, number + place, words[0], words[1], words[2], starts_deviation=last_cause is None)
            row.cause, row.consequence = cause.text("Cause"), consequence.text("Consequence")
            row.starts_cause, last_cause = cause is not last_cause, cause
            self._fill(row, cause, consequence)
            row.notes += [
                *(deviation.notes() if row.starts_deviation else ()),
                *cause.notes(),
                *consequence.notes(),
            ]
            texts = (row.cause, row.consequence, row.comment, *(action.text for action in row.actions))
            self.budget.spend(rows=1, characters=sum(map(len, texts)))
            yield row

    def _pairs(self, deviation: Record) -> Iterator[tuple[str, Record, Record]]:
        """Each cause with each of its consequences, whichever of them the file puts above the other."""
        blank = Record({}, deviation.place, self.job)
        causes, consequences = deviation.children("Causes"), deviation.children("Consequences")
        for i, cause in enumerate(causes, start=1):
            for j, consequence in enumerate(cause.children("Consequences") or [blank], start=1):
                yield f".{i}.{j}", cause, consequence
        for i, consequence in enumerate(consequences, start=len(causes) + 1):
            for j, cause in enumerate(consequence.children("Causes") or [Record({}, blank.place, self.job)], start=1):
                yield f".{i}.{j}", cause, consequence
        if not causes and not consequences:
            yield "", blank, blank

    def _fill(self, row: Row, cause: Record, consequence: Record) -> None:
        comments = []
        for record in (cause, consequence):
            row.safeguards += map(self._linked_safeguard, self.safeguards.follow(record, "Safeguard_IDs"))
            for kind, library in self.actions.items():
                row.actions += [_action(action, kind) for action in library.follow(record, f"{kind}_IDs")]
            for kind, library in self.comments.items():
                comments += [comment.text(kind) for comment in library.follow(record, f"{kind}_IDs")]
        row.comment = "\n".join(comments)
        if sil := _SILS.get(consequence.peek("Recommended_Sil")):
            row.file_sil = sil
        category = self._read_severities(row, consequence)
        self._read_likelihoods(row, cause, consequence)
        self.lopa.read(row, cause, consequence, category)
        if row.file_sil == "-" and self.lopa.explicit and not (row.lopa and row.lopa.frequency_per_year):
            row.file_sil = None  # The program takes a blank frequency for 0, and then needs no SIL.

    def _read_severities(self, row: Row, consequence: Record) -> str:
        """Returns the category, where a consequence has just one."""
        category = ""
        ours = {known.key for known in self.job.calibration.categories}
        for prefix in ("Consequence", *CATEGORIES):
            rated = False
            for ending, stage in _STAGES.items():
                link = consequence.peek(f"{prefix}_Severity_ID{ending}")
                if not (level := self.criteria.severities.get(link, consequence.place)):
                    continue
                kind = level.peek("Severity_Type")
                category = kind if prefix == "Consequence" else category
                scale = f"{kind} severity{stage}"
                row.notes.append(Note(scale, level_name(level)))
                if not rated and ending != "_After_Recommendations":
                    key = _OUR_CATEGORY.get(kind)
                    map_severity(row, scale, level_name(level), key if key in ours else None, self.job)
                    rated = True
        return category

    def _read_likelihoods(self, row: Row, cause: Record, consequence: Record) -> None:
        if level := self.criteria.likelihoods.get(cause.peek("Likelihood_ID"), cause.place):
            row.notes.append(Note("Likelihood of the cause", level_name(level)))
        for ending, stage in _STAGES.items():
            if rank := self.criteria.ranks.get(consequence.peek(f"Risk_Rank_ID{ending}"), consequence.place):
                row.notes.append(Note(f"Risk rank{stage}", level_name(rank)))
            if level := self.criteria.likelihoods.get(consequence.peek(f"Likelihood_ID{ending}"), cause.place):
                row.notes.append(Note(f"Likelihood{stage}", level_name(level)))
                if not stage:
                    map_likelihood(row, "Likelihood", level_name(level), self.job)
                elif not consequence.peek("Likelihood_ID_Before_Safeguards"):
                    self.job.warn_once(
                        Message(
                            "Some likelihoods take credit for safeguards, and our method rates without them. "
                            "They are kept as notes, and S is blank."
                        )
                    )

    def _linked_safeguard(self, record: Record) -> Safeguard:
        safeguard = self._safeguard(record)
        if record.peek("Is_Ipl") == "true" and record.peek("Disabled") != "true":
            safeguard.credited = self.lopa.counts("Safeguard_IDs", "Pfd" if self.lopa.explicit else "Ipl_Credit")
        return safeguard

    def _safeguard(self, record: Record) -> Safeguard:
        name, tag, kind = record.text("Safeguard"), record.text("Ipl_Tag"), record.text("Safeguard_Type")
        pfd = record.number("Pfd", highest=1) if self.lopa.explicit else None
        return Safeguard(name or tag, False, tag, kind, pfd, tuple(record.notes()))


def _action(record: Record, kind: str) -> Action:
    text, owner = record.text(kind), record.text(f"{kind}_Responsible_Party")
    due = record.date(f"{kind}_Due_Date")
    notes = tuple(Note(note.label.removeprefix(kind.replace("_", " ")).strip(), note.text) for note in record.notes())
    return Action(text, owner, due, notes=notes, identity=record.peek("ID"))
