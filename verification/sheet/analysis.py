"""Runs the verification over a sheet's records."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Sif
from silapp.sheets.data import Record, SheetData
from silapp.sheets.kinds import Analysis
from verification.calc.demand import DemandMode
from verification.calc.design import Design
from verification.calc.log import Event, Experience, experience
from verification.calc.reliability import Estimate, SpuriousTrips, spurious_trips
from verification.calc.requirement import Verdict
from verification.calc.verify import Verification, verify
from verification.sheet.duty import CausePath, Duty
from verification.sheet.structure import Structure

CRITERIA = ("function", "independence", "architecture", "probability")

# Any change in a plant redraws all its verifications, and most of them are then as they were.
_verify = lru_cache(maxsize=512)(verify)


@dataclass(kw_only=True)
class SifAnalysis(Analysis):
    sif: Record | None
    structure: Structure
    duty: Duty
    log: list[Event]
    design: Design | None = None
    verification: Verification | None = None
    """None if the rows cannot be calculated, and `refusal` then says why."""
    refusal: Refusal | None = None
    paths: Sequence[CausePath] = ()
    spurious_trips: SpuriousTrips | None = None
    experience: Experience | None = None

    @property
    def verdict(self) -> Verdict:
        return self.verification.verdict if self.verification else Verdict.INCOMPLETE

    @property
    def expected_spurious_trips(self) -> float | None:
        """In the time that the log covers."""
        per_year = self.spurious_trips.per_year if self.spurious_trips else None
        return per_year * self.experience.demands.years if self.experience and per_year is not None else None

    @property
    def problem(self) -> Message | None:
        if self.refusal is None:
            return None
        name = self.refusal.field.rpartition(".")[0]
        message = Message("{reason}", reason=self.refusal.message)
        return Message("{name}: {reason}", name=name, reason=message) if name else message


def analysis_of(sheet: SheetData) -> SifAnalysis:
    assert isinstance(sheet.analysis, SifAnalysis)
    return sheet.analysis


def analyse(sheet: SheetData) -> SifAnalysis:
    structure = Structure(sheet)
    sif_id = structure.basis["sif_id"]
    found = SifAnalysis(
        sif=sheet.study.entry(Sif, sif_id) if sif_id else None,
        structure=structure,
        duty=Duty(sheet),
        log=events(sheet.linked["log"]),
    )
    try:
        found.design = structure.design()
        verification = _verify(found.design, found.duty.requirement)
        found.paths = list(found.duty.paths())
        found.spurious_trips = spurious_trips(found.design)
        found.experience = experience(found.log, found.design.devices, _assumed_demands(verification))
        found.verification = verification
    except Refusal as refusal:
        found.refusal = refusal
    criteria = found.verification.criteria if found.verification else ()
    found.progress = sum(criterion.verdict is not Verdict.INCOMPLETE for criterion in criteria), len(CRITERIA)
    found.results = _results(found)
    return found


def events(log: list[Record]) -> list[Event]:
    return [Event(e["kind"], date.fromisoformat(e["date"]), e["tag"], e["result"] == "failed") for e in log]


def _assumed_demands(verification: Verification) -> float | None:
    """To declare low demand is to assume at most one a year."""
    operation = verification.operation
    is_declared_low = operation.demands_per_year is None and operation.mode is DemandMode.LOW
    return 1.0 if is_declared_low else operation.demands_per_year


def _results(found: SifAnalysis) -> dict[str, Any]:
    need, verification = found.duty.hazards.need, found.verification
    results = {
        "sif": found.sif and found.sif["id"],
        "verdict": found.verdict.value,
        "outcome_required": need.need.outcome.value,
        "sil_required": need.need.sil,
        "sil_achieved": verification and verification.sil_achieved,
    }
    if verification is None:
        return results
    figures, operation = verification.reliability, verification.operation
    criteria = dict(zip(CRITERIA, verification.criteria, strict=True))
    return results | {
        "criteria": {key: {"verdict": one.verdict.value, "sil": one.sil} for key, one in criteria.items()},
        "limited_by": [key for key, criterion in criteria.items() if criterion.name in verification.limited_by],
        "mode": operation.mode and operation.mode.value,
        "measures": [measure.value for measure in operation.measures],
        "demands_per_year": _rounded(operation.demands_per_year),
        "target_pfd": _rounded(need.tolerable_pfd),
        "pfd_avg": _by_model(figures.pfd),
        "pfh_per_hour": _by_model(figures.pfh_per_hour),
        "jansen_pfd": _rounded(figures.jansen_pfd),
        "spurious_trips_per_year": _rounded(found.spurious_trips.per_year if found.spurious_trips else None),
    }


def _by_model(estimate: Estimate | None) -> dict[str, Any] | None:
    if estimate is None:
        return None
    values = {key: _rounded(getattr(estimate, key)) for key in ("value", "iec61508", "exact")}
    return values | {"decided_by": estimate.decided_by.value}


def _rounded(value: float | None) -> float | None:
    """The last digits differ between processors, and a revision must recalculate the same on all of them."""
    return None if value is None else float(f"{value:.8g}")
