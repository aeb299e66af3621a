"""Which of a scenario's safeguards count as independent barriers (Johansson 2006, 2.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Any

from silapp.calc.messages import Message
from silapp.calc.numbers import at_most

CONTROL_KINDS = ("bpcs", "alarm")
HIGHEST_EFFECTIVE_PFD = 0.01

CRITERIA = {
    "is_independent": Message("shares no failure with another barrier"),
    "is_effective": Message("reduces the risk at least 100 times"),
    "is_available": Message("is available 99 per cent of the time"),
    "is_specific": Message("is designed for the event"),
    "is_dependable": Message("is dependable"),
    "is_auditable": Message("can be audited"),
}


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A safeguard as listed on a scenario."""

    name: str
    kind: str
    is_credited: bool
    tag: str = ""
    system: str = ""
    sif: str | None = None
    """The SIF that this barrier is."""
    unmet: tuple[str, ...] = ()
    """Keys of CRITERIA."""
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What the rules need to know of the scenario."""

    is_control_failure: bool | None
    failed_system: str = ""
    sif: str | None = None
    sif_names: tuple[str, ...] = ()
    """The name and tag of the SIF being rated."""


class Standing(StrEnum):
    COUNTED = "counted"
    LISTED = "listed"
    UNANSWERED = "unanswered"
    """Credit is claimed, but an answer is missing."""
    DEPENDENT = "dependent"
    """Credit is claimed against a rule that no reason overrides."""


@dataclass(frozen=True)
class Verdict:
    standing: Standing
    reason: Message


def unmet_criteria(barrier: Mapping[str, Any]) -> tuple[str, ...]:
    """Of a register entry. A PFD that contradicts a ticked box outweighs it."""
    is_weak = not at_most(barrier["pfd"] or 0, HIGHEST_EFFECTIVE_PFD)
    return tuple(key for key in CRITERIA if not barrier[key] or (key == "is_effective" and is_weak))


def judge(claims: Sequence[Claim], setting: Setting) -> list[Verdict]:
    """A verdict for each claim. The number counted does not depend on their order.

    >>> loop = Claim(name="PIC-1", kind="bpcs", is_credited=True)
    >>> alarm = Claim(name="PAH-1", kind="alarm", is_credited=True)
    >>> count(judge([loop, alarm], Setting(is_control_failure=False)))
    1
    """
    verdicts = {}
    counted: list[Claim] = []
    # Those in a named system first, since one in no named system is taken to share with them all.
    for index, claim in sorted(enumerate(claims), key=lambda pair: (not pair[1].system.strip(), pair[1].name)):
        verdicts[index] = _objection(claim, setting) or _overlap(claim, counted) or _accepted(claim)
        if verdicts[index].standing is Standing.COUNTED:
            counted.append(claim)
    return [verdicts[index] for index in range(len(claims))]


def count(verdicts: Sequence[Verdict]) -> int:
    return sum(verdict.standing is Standing.COUNTED for verdict in verdicts)


def _objection(claim: Claim, setting: Setting) -> Verdict | None:
    if not claim.is_credited:
        return Verdict(Standing.LISTED, Message("Listed without credit."))
    if (claim.sif and claim.sif == setting.sif) or _keys(*setting.sif_names) & _keys(claim.name, claim.tag):
        return Verdict(Standing.DEPENDENT, Message("It is the SIF being rated, which is not its own barrier."))
    if not claim.kind:
        return Verdict(Standing.UNANSWERED, Message("Say what kind of barrier it is."))
    if claim.kind == "sif" and not claim.sif:
        return Verdict(Standing.UNANSWERED, Message("Say which SIF it is."))
    if claim.kind in CONTROL_KINDS:
        if setting.is_control_failure is None:
            return Verdict(Standing.UNANSWERED, Message("Say whether the cause is a failure of a control system."))
        if setting.is_control_failure and _may_be_same(claim.system, setting.failed_system):
            return Verdict(Standing.DEPENDENT, Message("It is in the control system whose failure is the cause."))
    if claim.unmet and not claim.reason.strip():
        criteria = [CRITERIA[key] for key in claim.unmet]
        message = Message("Give a reason for the credit, or confirm that it: {criteria}.", criteria=criteria)
        return Verdict(Standing.UNANSWERED, message)
    return None


def _overlap(claim: Claim, counted: list[Claim]) -> Verdict | None:
    for other in counted:
        both_control = claim.kind in CONTROL_KINDS and other.kind in CONTROL_KINDS
        if both_control and _may_be_same(claim.system, other.system):
            message = Message("It shares a control system with {other}, so the two count as one.", other=other.name)
            return Verdict(Standing.DEPENDENT, message)
        if (claim.sif and claim.sif == other.sif) or _keys(claim.name, claim.tag) & _keys(other.name, other.tag):
            message = Message("It is the same device or SIF as {other}, so the two count as one.", other=other.name)
            return Verdict(Standing.DEPENDENT, message)
    return None


def _accepted(claim: Claim) -> Verdict:
    if claim.unmet:
        return Verdict(Standing.COUNTED, Message("Counted for this reason: {reason}", reason=claim.reason))
    return Verdict(Standing.COUNTED, Message("Counted. It meets all six criteria."))


def _may_be_same(system: str, other: str) -> bool:
    return not _key(system) or not _key(other) or _key(system) == _key(other)


def _keys(*names: str) -> set[str]:
    return set(map(_key, names)) - {""}


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """So that "PSV-1", "psv 1" and "PSV1" are one."""
    return "".join(filter(str.isalnum, name.casefold()))
