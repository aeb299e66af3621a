"""Linear and logarithmic axes, and their ticks."""

import math
from dataclasses import KW_ONLY, dataclass

# So that rounding does not push a value on a tick past it.
_SLACK = 1e-9


@dataclass(frozen=True)
class Axis:
    """The values from `low` to `high`, laid out from `start` to `end`.

    >>> Axis(1e-4, 1, 100, 500, is_logarithmic=True)(0.01)
    300.0
    """

    low: float
    high: float
    start: float = 0
    end: float = 1
    _: KW_ONLY
    label: str = ""
    is_logarithmic: bool = False

    def __call__(self, value: float) -> float:
        """Where it is drawn. A value off the axis lands on its end."""
        return self.start + (self.end - self.start) * min(max(self.share(value), 0), 1)

    def share(self, value: float) -> float:
        """0 at the low end and 1 at the high. A logarithmic axis reaches one decade below, where it puts zero."""
        if not self.is_logarithmic:
            return (value - self.low) / (self.high - self.low)
        low, here, high = map(math.log10, (self.low, max(value, self.low / 10), self.high))
        return (here - low) / (high - low)

    def ticks(self, most_steps: int = 10) -> list[float]:
        """
        >>> Axis(-30, 120).ticks(4), Axis(0.02, 10, is_logarithmic=True).ticks()
        ([0.0, 50.0, 100.0], [0.1, 1.0, 10.0])
        """
        if self.is_logarithmic:
            powers = _whole_numbers(math.log10(self.low), math.log10(self.high))
            return [10.0**power for power in powers[:: max(1, math.ceil((len(powers) - 1) / most_steps))]]
        step = round_step((self.high - self.low) / most_steps)
        return [index * step for index in _whole_numbers(self.low / step, self.high / step)]


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 and so on that is at least this."""
    decade = decade_below(least)
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)


def decade_below(value: float) -> float:
    return float(10.0 ** math.floor(math.log10(value) + _SLACK))


def decade_above(value: float) -> float:
    return float(10.0 ** math.ceil(math.log10(value) - _SLACK))


def _whole_numbers(low: float, high: float) -> range:
    return range(math.ceil(low - _SLACK), math.floor(high + _SLACK) + 1)
