"""What sheets require of a SIF, and which requirement governs."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from silapp.calc.sil import Need, Outcome, highest


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """One sheet's demand on one SIF. Plain values only, since it is cached and frozen as JSON."""

    sif: str
    outcome: Outcome
    sil: int | None
    method: str
    """The key of the kind of sheet."""
    study: str
    sheet: str
    sheet_title: str
    row: str = ""
    number: str = ""
    description: str = ""
    is_provisional: bool = False
    """A detailed analysis is due, and may change it."""
    replaces: tuple[str, ...] = ()
    """Rows whose own requirement on this SIF gives way to this one."""
    figures: dict[str, Any] = field(default_factory=dict)
    """The method's numbers, such as a demand rate, for methods that build on it."""

    @property
    def need(self) -> Need:
        return Need(self.outcome, self.sil)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Requirement":
        return cls(**{**data, "outcome": Outcome(data["outcome"]), "replaces": tuple(data["replaces"])})


@dataclass(frozen=True)
class SifNeed:
    need: Need
    governing: tuple[Requirement, ...]
    standing: tuple[Requirement, ...]
    replaced: tuple[Requirement, ...]

    @property
    def is_provisional(self) -> bool:
        return any(requirement.is_provisional for requirement in self.standing)

    @property
    def at_least(self) -> int:
        """The highest SIL that is already known, also while the whole is incomplete."""
        return max((requirement.sil or 0 for requirement in self.standing), default=0)


def need_of(requirements: Iterable[Requirement]) -> SifNeed:
    """The highest of one SIF's requirements. One that is incomplete makes the whole so."""
    given = list(requirements)
    gone = {row for requirement in given for row in requirement.replaces}
    standing = tuple(r for r in given if r.row not in gone)
    need = highest(r.need for r in standing)
    governing = tuple(r for r in standing if r.need == need)
    return SifNeed(need, governing, standing, tuple(r for r in given if r.row in gone))


def needs_by_sif(requirements: Iterable[Requirement]) -> dict[str, SifNeed]:
    grouped = defaultdict(list)
    for requirement in requirements:
        grouped[requirement.sif].append(requirement)
    return {sif: need_of(found) for sif, found in grouped.items()}
