"""Frequencies and probabilities as a scribe types them. Neither is taken for the other."""

import re

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import HOURS_PER_YEAR, MAX_LENGTH, parse_number

MOST_PER_YEAR = 1e6
LEAST = 1e-15

_PERIODS = {"year": "y|yrs?|years?|a|år|året", "hour": "h|hrs?|hours?|timme|timmar|timmen"}
_UNIT = re.compile(
    r"(?P<number>.*?)\s*(?P<per>/|per\b)?\s*(?:" + "|".join(f"(?P<{n}>{w})" for n, w in _PERIODS.items()) + r")\.?",
    re.IGNORECASE | re.DOTALL,
)
_ONCE_IN = re.compile(r"\s+(?:in|på)\s+", re.IGNORECASE)


def parse_frequency(text: str) -> float:
    """Per year, unless it says per hour.

    >>> [parse_frequency(text) for text in ("0,1", "0.1/yr", "0,1 per år", "1/10 år", "1 in 10 years")]
    [0.1, 0.1, 0.1, 0.1, 0.1]
    >>> round(parse_frequency("1e-5/h"), 4)
    0.0876
    """
    if "%" in text:
        raise Refusal(Message("A percentage is a probability. Write how often it happens, per year."))
    unit = _with_unit(text)
    if unit is None:
        return check_frequency(parse_number(text))
    number = _ONCE_IN.sub("/", unit["number"])
    if not unit["per"] and "/" not in number:
        raise Refusal(Message("“{text}” is a time. Write once in 10 years as 0.1 or as 1/10.", text=text))
    return check_frequency(parse_number(number) * (HOURS_PER_YEAR if unit["hour"] else 1))


def parse_probability(text: str) -> float:
    """
    >>> parse_probability("33 %"), parse_probability("1/200")
    (0.33, 0.005)
    """
    if _with_unit(text):
        raise Refusal(Message("“{text}” is a frequency. This line takes a probability, which has no unit.", text=text))
    return check_probability(parse_number(text))


def check_frequency(per_year: float) -> float:
    if not LEAST <= per_year <= MOST_PER_YEAR:
        message = Message("A frequency must be from {least} to {most} per year.", least=LEAST, most=MOST_PER_YEAR)
        raise Refusal(message)
    return per_year


def check_probability(probability: float) -> float:
    if probability > 1:
        raise Refusal(Message("A probability is at most 1. If this is how often something happens, it is a cause."))
    if probability < LEAST:
        raise Refusal(Message("A probability must be above 0, and at least {least}.", least=LEAST))
    return probability


def _with_unit(text: str) -> re.Match[str] | None:
    found = _UNIT.fullmatch(text.strip()) if len(text) <= MAX_LENGTH else None
    return found if found and found["number"][-1:].isdigit() else None
