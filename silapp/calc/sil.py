"""What any method can say about the SIL that is needed."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from silapp.calc.messages import Message

HIGHEST_SIL = 4


class Outcome(StrEnum):
    ASSESSED = "assessed"
    GAP = "gap_below_sil_1"
    """Risk must still be reduced, though by too little for a SIL."""
    INCOMPLETE = "incomplete"
    SIF_NOT_ENOUGH = "sif_not_enough"


@dataclass(frozen=True)
class Need:
    """A required SIL. An assessed 0 means that no SIL is needed; the 0 of a gap does not."""

    outcome: Outcome
    sil: int | None = None

    @property
    def rank(self) -> float:
        """Orders needs by concern. An unknown need outranks every SIL, since it could be any of them."""
        if self.outcome is Outcome.GAP:
            return 0.5
        if self.sil is not None:
            return self.sil
        return HIGHEST_SIL + (2 if self.outcome is Outcome.SIF_NOT_ENOUGH else 1)

    @property
    def label(self) -> Message:
        if self.outcome is Outcome.INCOMPLETE:
            return Message("Incomplete")
        if self.outcome is Outcome.SIF_NOT_ENOUGH:
            return Message("One SIF is not enough")
        if self.outcome is Outcome.GAP:
            return Message("Gap below SIL 1")
        return Message("SIL {sil}", sil=self.sil) if self.sil else Message("No SIL")

    @property
    def tone(self) -> str:
        """The name of its colour on pages and in protocols."""
        return f"sil{self.sil}" if self.outcome is Outcome.ASSESSED else self.outcome.value


GAP = Need(Outcome.GAP, 0)
INCOMPLETE = Need(Outcome.INCOMPLETE)
SIF_NOT_ENOUGH = Need(Outcome.SIF_NOT_ENOUGH)

# The symbols of a SIL matrix.
MATRIX_SYMBOLS = {
    "-": Need(Outcome.ASSESSED, 0),
    **{str(sil): Need(Outcome.ASSESSED, sil) for sil in range(1, HIGHEST_SIL + 1)},
    "*": SIF_NOT_ENOUGH,
}


def highest(needs: Iterable[Need]) -> Need:
    """The need that governs. With nothing to go on it is incomplete, never "no SIL".

    >>> highest([MATRIX_SYMBOLS["2"], INCOMPLETE, MATRIX_SYMBOLS["3"]]).outcome.value
    'incomplete'
    """
    return max(needs, key=lambda need: need.rank, default=INCOMPLETE)
