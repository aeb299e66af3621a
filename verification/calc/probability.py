"""Criterion 4: PFDavg or PFH lies in the required band and meets the LOPA's target."""

from collections.abc import Iterator

from silapp.calc.messages import Message
from silapp.calc.numbers import HOURS_PER_YEAR, at_most
from silapp.calc.sil import Outcome
from verification.calc.bands import PFD_LIMITS, sil_by_pfd, sil_by_pfh
from verification.calc.demand import Measure, Operation
from verification.calc.reliability import Estimate, Reliability
from verification.calc.requirement import Criterion, Requirement, judge
from verification.calc.validation import missing_structure


def estimate_of(figures: Reliability, measure: Measure) -> Estimate | None:
    return figures.pfd if measure is Measure.PFD else figures.pfh_per_hour


def judge_probability(figures: Reliability, requirement: Requirement, operating: Operation) -> Criterion:
    missing = [*missing_structure(figures.inputs), *figures.missing, *operating.missing]
    if Measure.PFH in operating.measures:
        missing += figures.missing_for_pfh
    values = {m: found.value for m in operating.measures if (found := estimate_of(figures, m))}
    sil = None if missing else min(_band(measure, value) for measure, value in values.items())
    checks = [check for m, value in values.items() for check in _checks(m, value, requirement, operating)]
    if requirement.need.outcome is Outcome.SIF_NOT_ENOUGH:
        checks.append((False, Message("The risk is too high for one SIF, however good.")))
    elif requirement.need.sil is None:
        missing.append(Message("the required SIL"))
    missing += requirement.unsettled
    if _target_pfd(requirement) is not None and Measure.PFH in values and operating.demands_per_year is None:
        missing.append(Message("the demand rate, to turn the LOPA's target into a PFH"))
    return judge(
        Message("Probability"),
        [reason for holds, reason in checks if not holds],
        missing,
        [reason for _, reason in checks],
        sil=sil,
    )


def _band(measure: Measure, value: float) -> int:
    return sil_by_pfd(value) if measure is Measure.PFD else sil_by_pfh(value)


def _checks(
    measure: Measure, value: float, requirement: Requirement, operating: Operation
) -> Iterator[tuple[bool, Message]]:
    """Whether each condition holds, and the words for it."""
    by_pfd, band, required = measure is Measure.PFD, _band(measure, value), requirement.need.sil
    figure = Message("PFDavg {value}", value=value) if by_pfd else Message("PFH {value} per hour", value=value)
    if required is not None and band < required:
        yield False, Message("{figure} is too high for SIL {sil}.", figure=figure, sil=required)
    elif band:
        yield True, Message("{figure} reaches SIL {sil}.", figure=figure, sil=band)
    else:
        yield True, Message("{figure} reaches no SIL.", figure=figure)
    target = _target_pfd(requirement) if by_pfd else _target_pfh(requirement, operating)
    if target is not None and at_most(value, target):
        yield True, Message("{figure} meets the LOPA's target of {target}.", figure=figure, target=target)
    elif target is not None:
        yield False, Message("{figure} misses the LOPA's target of {target}.", figure=figure, target=target)


def _target_pfd(requirement: Requirement) -> float | None:
    """A gap below SIL 1 has no band to lie in. If its size is not known, it takes a tenfold reduction."""
    if requirement.target_pfd is None and requirement.need.outcome is Outcome.GAP:
        return PFD_LIMITS[1]
    return requirement.target_pfd


def _target_pfh(requirement: Requirement, operating: Operation) -> float | None:
    """The hazard rate that the LOPA tolerates. Where PFD is judged as well, that takes the target."""
    target = _target_pfd(requirement)
    if target is None or operating.demands_per_year is None or Measure.PFD in operating.measures:
        return None
    # Here an overestimated demand rate would ease the target.
    return target * operating.sure_demands_per_year / HOURS_PER_YEAR
