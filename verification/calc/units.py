"""Time and failure rates. Calculations work in hours."""

from enum import StrEnum

HOURS_PER_DAY = 24.0
HOURS_PER_MONTH = 730.0
HOURS_PER_YEAR = 8760.0


class RateUnit(StrEnum):
    PER_HOUR = "per_hour"
    PER_YEAR = "per_year"
    FIT = "fit"


_HOURS = {RateUnit.PER_HOUR: 1.0, RateUnit.PER_YEAR: HOURS_PER_YEAR, RateUnit.FIT: 1e9}


def per_hour(rate: float | None, unit: RateUnit) -> float | None:
    """A failure rate per hour. A blank stays blank.

    >>> per_hour(600, RateUnit.FIT)
    6e-07
    """
    return None if rate is None else rate / _HOURS[unit]
