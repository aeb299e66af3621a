"""A check of the calibration itself: what each cell leaves, at its worst, against what is tolerable."""

from typing import NamedTuple

from lopa.calc.tables import Table
from silapp.calc.calibration import Calibration
from silapp.calc.numbers import at_most
from silapp.calc.sil import MATRIX_SYMBOLS

BARRIER_PFD = 0.1
"""The weakest barrier that can be counted: a control loop, or one credited with a reason."""
TOP_CLASS_SPAN = 10
"""The most frequent class has no upper limit, and is checked up to this many times its lower one."""


class Remainder(NamedTuple):
    symbol: str
    per_year: float | None
    """None where one SIF is not enough, so that the cell accepts nothing."""
    tolerable_per_year: float | None

    @property
    def falls_short(self) -> bool | None:
        if self.per_year is None or self.tolerable_per_year is None:
            return None
        return not at_most(self.per_year, self.tolerable_per_year)


def own_tolerable(calibration: Calibration, consequence_class: int | None) -> float | None:
    """The strictest that the calibration sets for this class."""
    own = (t.per_year for t in calibration.tolerable if consequence_class and t.consequence_class == consequence_class)
    return min(map(float, own), default=None)


def tolerable_by_class(calibration: Calibration, table: Table | None, of_death: float | None) -> list[float | None]:
    """A class with no frequency of its own takes that of a death, if it can kill."""
    classes = calibration.consequence_classes
    fatal_from = min(table.settings["fatal_from_class"], classes) if table else classes
    return [own_tolerable(calibration, k) or (of_death if k >= fatal_from else None) for k in range(1, classes + 1)]


def remainder(calibration: Calibration, symbol: str, s: int, passed: float, tolerable: float | None) -> Remainder:
    """`passed` is the share of the events in likelihood class `s` that get past everything but the SIF.

    >>> from silapp.calc.default_calibration import DEFAULT
    >>> remainder(DEFAULT, "2", 4, 0.1, 1e-4).falls_short
    True
    """
    sil, likelihoods = MATRIX_SYMBOLS[symbol].sil, calibration.likelihoods
    most = likelihoods[s - 1].upper_per_year or TOP_CLASS_SPAN * (likelihoods[s - 2].upper_per_year or 1)
    return Remainder(symbol, None if sil is None else most * passed / 10**sil, tolerable)
