"""One HAZOP row from end to end: whether it is rated, its barriers, its SIL and what is left to do."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from hazop.calc.rating import Rating, Reading, read_sil
from silapp.calc.barriers import Claim, Setting, Standing, Verdict, count, judge
from silapp.calc.calibration import Calibration
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.calc.sil import INCOMPLETE, Need, Outcome

# Written as the cause, as in the protocols. Revisions are read by this list, so it may only grow.
NOT_RELEVANT = frozenset(
    {"ej relevant", "inte relevant", "ej aktuellt", "not relevant", "not applicable", "n/a"}
    | {"nicht relevant", "niet relevant", "ikke relevant"}
)


class Status(StrEnum):
    NOT_DISCUSSED = "not_discussed"
    NOT_RELEVANT = "not_relevant"
    NEGLIGIBLE = "negligible"
    RATED = "rated"
    """Perhaps only in part."""


@dataclass(frozen=True, kw_only=True)
class ScenarioInput:
    id: str
    cause: str
    consequence: str
    rating: Rating
    is_negligible: bool
    claims: tuple[Claim, ...]
    setting: Setting
    waived_reading: str = ""
    is_analysed_in_detail: bool = False


@dataclass(frozen=True)
class Assessment:
    inputs: ScenarioInput
    status: Status
    verdicts: list[Verdict]
    reading: Reading

    @property
    def need(self) -> Need | None:
        """None for a row that the team has set aside, which asks nothing of any SIF."""
        if self.status is Status.RATED:
            return self.reading.need
        return INCOMPLETE if self.status is Status.NOT_DISCUSSED else None

    @property
    def description(self) -> str:
        return " → ".join(filter(None, [self.inputs.cause, self.inputs.consequence]))

    @property
    def reading_key(self) -> str:
        """What a waiver is given for."""
        reading = self.reading
        return f"K{reading.consequence_class} S{reading.inputs.likelihood} {reading.barriers} {reading.need.tone}"

    @property
    def is_waived(self) -> bool:
        return self.reading.needs_detailed_analysis and self.inputs.waived_reading == self.reading_key

    @property
    def is_analysis_due(self) -> bool:
        return self.reading.needs_detailed_analysis and not (self.is_waived or self.inputs.is_analysed_in_detail)


def assess(calibration: Calibration, scenarios: Iterable[ScenarioInput]) -> Iterator[Assessment]:
    # A long sheet has few different ratings.
    readings: dict[object, Reading] = {}
    for scenario in scenarios:
        verdicts, rating = judge(scenario.claims, scenario.setting), scenario.rating
        key = (*rating.consequence.items(), rating.likelihood, barriers := count(verdicts))
        if key not in readings:
            readings[key] = read_sil(calibration, rating, barriers)
        yield Assessment(scenario, _status(scenario), verdicts, readings[key])


def _status(scenario: ScenarioInput) -> Status:
    # A class outweighs any mark, so that a mark can never hide a SIL.
    if any(scenario.rating.consequence.values()):
        return Status.RATED
    if scenario.is_negligible:
        return Status.NEGLIGIBLE
    if scenario.consequence.strip() or scenario.rating.likelihood:
        return Status.RATED
    if scenario.cause.strip(" .\n").casefold() in NOT_RELEVANT:
        return Status.NOT_RELEVANT
    return Status.RATED if scenario.cause.strip() or scenario.claims else Status.NOT_DISCUSSED


def findings(calibration: Calibration, assessment: Assessment) -> Iterator[Finding]:
    scenario, reading = assessment.inputs, assessment.reading
    row = scenario.id
    if assessment.status is Status.NOT_DISCUSSED:
        yield Finding("not_discussed", Message("Not yet discussed."), row)
    if assessment.status is Status.RATED:
        yield from _reading_findings(assessment)
    if assessment.status is Status.NEGLIGIBLE and (s := scenario.rating.likelihood):
        mildest = calibration.need(1, s, reading.barriers or 0)
        if mildest.rank:
            message = Message(
                "Too small to rate, yet at S {s} even class 1 would give {need}.", s=s, need=mildest.label
            )
            yield Finding("negligible_but_frequent", message, row, is_open=False)
    for claim, verdict in zip(scenario.claims, assessment.verdicts, strict=True):
        if verdict.standing in (Standing.UNANSWERED, Standing.DEPENDENT):
            message = Message("{barrier} is not counted. {reason}", barrier=claim.name, reason=verdict.reason)
            yield Finding(f"barrier_{verdict.standing}", message, row)


def _reading_findings(assessment: Assessment) -> Iterator[Finding]:
    reading, row = assessment.reading, assessment.inputs.id
    if reading.outcome is Outcome.INCOMPLETE:
        yield incomplete(reading.missing, row)
    elif reading.outcome is Outcome.SIF_NOT_ENOUGH:
        message = Message("One SIF is not enough. Add an independent barrier or change the design.")
        yield Finding("sif_not_enough", message, row, is_of_reading=True)
    elif reading.sil and not assessment.inputs.setting.sif:
        message = Message("SIL {sil} belongs to no SIF yet.", sil=reading.sil)
        yield Finding("sil_without_sif", message, row, is_of_reading=True)
    if assessment.is_analysis_due:
        yield Finding("analysis_due", Message("A detailed analysis is due."), row)
    for advice in reading.warnings:
        yield Finding("advice", advice, row, is_open=False)


def incomplete(missing: tuple[Message, ...], row: str) -> Finding:
    return Finding("incomplete", Message("The rating is incomplete. Missing: {missing}.", missing=missing), row)
