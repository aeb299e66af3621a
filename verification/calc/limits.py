"""The range of each kind of input. Within them no calculation overflows."""

from dataclasses import dataclass

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import HOURS_PER_YEAR

MAX_CHANNELS = 8
MAX_DEVICES = 100
MAX_DEPTH = 6
MAX_TESTS = 12_000
"""Times of test in one mission: enough for a test a day in 30 years."""


@dataclass(frozen=True)
class Range:
    lowest: float
    highest: float

    def check(self, value: float | None, field: str) -> None:
        """Refuse a value outside the range, and NaN. A blank is let through."""
        if value is not None and not self.lowest <= value <= self.highest:
            message = Message(
                "{value} is out of range. Use {lowest} to {highest}.",
                value=value,
                lowest=self.lowest,
                highest=self.highest,
            )
            raise Refusal(message, field)


FRACTION = Range(0, 1)
RATE_PER_HOUR = Range(0, 1)
DEMANDS_PER_HOUR = Range(0, 3600)
DEMANDS_PER_YEAR = Range(0, 3600 * HOURS_PER_YEAR)
INTERVAL_HOURS = Range(0.01, 1e7)
DURATION_HOURS = Range(0, 1e7)
SECONDS = Range(0, 1e9)
SIL = Range(0, 4)
COUNT = Range(0, 1e9)
