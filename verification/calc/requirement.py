"""What a SIF is verified against, and the form of a verdict. None is a blank; () means “there are none”."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from silapp.calc.messages import Message
from silapp.calc.sil import INCOMPLETE, Need
from silapp.calc.working import Result, Step
from verification.calc.demand import Demands


class Route(StrEnum):
    IEC_61511 = "iec61511"
    ROUTE_1H = "route_1h"
    JANSEN = "jansen"

    @property
    def label(self) -> Message:
        return {
            Route.IEC_61511: Message("IEC 61511 table 6"),
            Route.ROUTE_1H: Message("IEC 61508 route 1H"),
            Route.JANSEN: Message("Jansen's table"),
        }[self]


@dataclass(frozen=True)
class Cause:
    """A cause in a scenario that relies on the SIF."""

    name: str
    stopped_by: tuple[str, ...] | None = None
    """Tags of the final elements that each stop it."""
    tags: tuple[str, ...] | None = None
    """Tags of the equipment whose failure it is."""


@dataclass(frozen=True)
class OtherBarrier:
    """A barrier that is credited in the same scenario as the SIF."""

    name: str
    tags: tuple[str, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class Requirement:
    need: Need = INCOMPLETE
    unsettled: tuple[Message, ...] = ()
    """What may still raise the need. A design can fail against it, but never pass."""
    target_pfd: float | None = None
    """From the LOPA. None means that it sets none."""
    demands: Demands = field(default_factory=Demands)
    route: Route | None = None
    causes: tuple[Cause, ...] = ()
    response_time_seconds: float | None = None
    process_safety_time_seconds: float | None = None
    control_system_tags: tuple[str, ...] | None = None
    other_barriers: tuple[OtherBarrier, ...] = ()


class Verdict(StrEnum):
    PASS = "pass"
    INCOMPLETE = "incomplete"
    FAIL = "fail"

    @property
    def label(self) -> Message:
        return {
            Verdict.PASS: Message("Passes"),
            Verdict.INCOMPLETE: Message("Incomplete"),
            Verdict.FAIL: Message("Fails"),
        }[self]


@dataclass(frozen=True, kw_only=True)
class Criterion(Result):
    name: Message
    verdict: Verdict
    reasons: tuple[Message, ...]
    """Never empty: the faults, or else what is missing, or else why it passes."""
    missing: tuple[Message, ...]
    sil: int | None
    """The highest SIL it allows. None while unknown, and for function and independence."""


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """A known fault outranks a blank, since no value in the blank could mend it."""
    return max(verdicts, key=list(Verdict).index)


def judge(
    name: Message,
    faults: Sequence[Message],
    missing: Sequence[Message],
    grounds: Sequence[Message],
    *,
    sil: int | None = None,
    steps: Iterable[Step] = (),
    warnings: Iterable[Message] = (),
) -> Criterion:
    if faults:
        verdict, reasons = Verdict.FAIL, faults
    elif missing:
        verdict, reasons = Verdict.INCOMPLETE, [Message("Missing: {what}.", what=blank) for blank in missing]
    else:
        verdict, reasons = Verdict.PASS, grounds
    return Criterion(
        name=name,
        verdict=verdict,
        reasons=tuple(dict.fromkeys(reasons)),
        missing=tuple(dict.fromkeys(missing)),
        sil=sil,
        steps=tuple(steps),
        warnings=tuple(dict.fromkeys(warnings)),
    )
