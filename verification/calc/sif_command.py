"""The answer of `silapp calc sif`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from silapp.calc.messages import Message
from silapp.calc.working import Result
from verification.calc.bands import sil_by_pfd, sil_by_pfh
from verification.calc.methods import SifInput
from verification.calc.reliability import Estimate, Reliability, reliability, spurious_trips
from verification.calc.sif_reader import SifReader
from verification.calc.validation import given


@dataclass(frozen=True, kw_only=True)
class SifFigures(Result):
    inputs: dict[str, Any]
    formula: str
    pfd_avg: float
    """By the formula asked for."""
    pfh: float | None
    sil_by_pfd: int
    """Never higher than the deciding model allows."""
    sil_by_pfh: int | None
    pfd_by_model: Estimate | None
    pfh_by_model: Estimate | None
    jansen_pfd: float | None
    spurious_trips_per_year: float | None
    shares: tuple[dict[str, Any], ...]
    assumptions: tuple[Message, ...]


def calculate(case: SifInput) -> SifFigures:
    reader = SifReader(case)
    figures, by_jansen = reliability(reader.design), case.formula == "jansen"
    pfd, pfh = figures.pfd, figures.pfh_per_hour
    pfd_avg = given(figures.jansen_pfd if by_jansen else _asked_for(pfd, case))
    pfh_asked = _asked_for(pfh, case)
    return SifFigures(
        inputs=case.model_dump(exclude_none=True),
        formula=case.formula,
        pfd_avg=pfd_avg,
        pfh=pfh_asked,
        sil_by_pfd=sil_by_pfd(max(pfd_avg, pfd.value if pfd else 0.0)),
        sil_by_pfh=sil_by_pfh(max(given(pfh_asked), pfh.value)) if pfh else None,
        pfd_by_model=pfd,
        pfh_by_model=pfh,
        jansen_pfd=figures.jansen_pfd,
        spurious_trips_per_year=spurious_trips(reader.design).per_year,
        shares=tuple({"part": s.label, "pfd_avg": s.pfd_avg, "fraction": s.fraction} for s in figures.shares),
        assumptions=tuple(reader.assumptions),
        steps=figures.steps,
        warnings=(*(_jansen_warnings(figures) if by_jansen else ()), *figures.warnings),
    )


def _asked_for(estimate: Estimate | None, case: SifInput) -> float | None:
    if estimate is None:
        return None
    return estimate.exact if case.formula == "exact" else estimate.iec61508


def _jansen_warnings(figures: Reliability) -> Iterator[Message]:
    yield Message("Jansen's formula is for comparison, and never decides a verdict.")
    if figures.missing:
        yield Message("The other models are not shown. Missing: {what}.", what=figures.missing)
    if figures.pfd is None and given(figures.jansen_pfd) >= 0.1:
        yield Message("The formula is linear, and does not hold at so high a PFD.")
