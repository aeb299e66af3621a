"""Lengths of time. Calculations work in hours."""

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import HOURS_PER_YEAR, parse_number

HOURS_PER_DAY = 24.0
HOURS_PER_MONTH = 730.0

_TIME_UNITS = {
    HOURS_PER_YEAR: ("y", "yr", "yrs", "year", "years", "år"),
    HOURS_PER_MONTH: ("mo", "mth", "month", "months", "mån", "månad", "månader"),
    7 * HOURS_PER_DAY: ("w", "wk", "week", "weeks", "v", "vecka", "veckor"),
    HOURS_PER_DAY: ("d", "day", "days", "dag", "dagar", "dygn"),
    1.0: ("h", "hr", "hrs", "hour", "hours", "tim", "timme", "timmar"),
}


def parse_hours(text: str) -> float:
    """A length of time with its unit. A bare 1 could be an hour or a year, so it is refused.

    >>> [parse_hours(text) for text in ("8760 h", "1 year", "12 mån", "365d", "0,5 år")]
    [8760.0, 8760.0, 8760.0, 8760.0, 4380.0]
    """
    typed = text.strip().casefold().removesuffix(".")
    number = typed.rstrip("abcdefghijklmnopqrstuvwxyzå")
    hours = next((hours for hours, words in _TIME_UNITS.items() if typed[len(number) :] in words), None)
    if hours is None or not number:
        raise Refusal(Message("Write a number and its unit, as in 8760 h, 90 days, 6 months or 1 year."))
    return parse_number(number) * hours


def in_largest_unit(hours: float) -> tuple[float, str]:
    """The number and the symbol of the largest unit that it is a whole number of.

    >>> in_largest_unit(35040), in_largest_unit(13140), in_largest_unit(100.5)
    ((4.0, 'y'), (18.0, 'mo'), (100.5, 'h'))
    """
    size = next((size for size in _TIME_UNITS if hours >= size and hours % size == 0), 1.0)
    return hours / size, _TIME_UNITS[size][0]


def time_in_words(hours: float) -> Message:
    count, symbol = in_largest_unit(hours)
    one, several = {
        "y": (Message("1 year"), Message("{count} years", count=count)),
        "mo": (Message("1 month"), Message("{count} months", count=count)),
        "w": (Message("1 week"), Message("{count} weeks", count=count)),
        "d": (Message("1 day"), Message("{count} days", count=count)),
        "h": (Message("{count} h", count=count),) * 2,
    }[symbol]
    return one if count == 1 else several
