"""Weather statistics: how often the wind comes from where, how fast and how stable."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from qra.calc.settings import Probability
from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input
from silapp.calc.working import Result

Period = Literal["day", "night"]
Stability = Literal["A", "B", "C", "D", "E", "F"]
WindSpeed = Annotated[float, Field(ge=0.1, le=50)]

PERIODS: tuple[Period, ...] = ("day", "night")
# Room for a printed table's rounding. What is within it is scaled to 1.
SUM_TOLERANCE = 0.005
MAX_CLASSES = 60


class WeatherClass(Input):
    stability: Stability
    wind_m_s: WindSpeed
    """At 10 m."""

    def __str__(self) -> str:
        return f"{self.stability} {self.wind_m_s:g}"


AVERAGE_WEATHER = WeatherClass(stability="D", wind_m_s=4.0)
STABLE_WEATHER = WeatherClass(stability="F", wind_m_s=1.5)


class WeatherRow(Input):
    period: Period
    stability: Stability
    wind_m_s: WindSpeed
    wind_from_deg: Annotated[float, Field(ge=0, le=360)]
    """The middle of a sector, clockwise from north."""
    probability: Probability


@dataclass(frozen=True)
class Rose:
    """One weather class: its probability within each period, by sector."""

    weather: WeatherClass
    day: tuple[float, ...]
    night: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Climate(Result):
    wind_from_deg: tuple[float, ...]
    roses: tuple[Rose, ...]

    @property
    def classes(self) -> list[WeatherClass]:
        return [rose.weather for rose in self.roses]


def check_weather(rows: Sequence[WeatherRow]) -> Climate:
    totals = {period: _total(rows, period) for period in PERIODS}
    directions = _directions(rows)
    keys = [(row.period, row.stability, row.wind_m_s, row.wind_from_deg % 360) for row in rows]
    _check_no_repeats(keys)
    shares = {key: row.probability / totals[row.period] for key, row in zip(keys, rows, strict=True)}
    classes = sorted({(row.stability, row.wind_m_s) for row in rows if row.probability})
    if len(classes) > MAX_CLASSES:
        raise Refusal(Message("Use at most {limit} weather classes.", limit=MAX_CLASSES), "weather")
    roses = tuple(
        Rose(
            WeatherClass(stability=stability, wind_m_s=wind),
            *(tuple(shares.get((period, stability, wind, d), 0.0) for d in directions) for period in PERIODS),
        )
        for stability, wind in classes
    )
    too_coarse = len(directions) < 8 or len({stability for stability, _ in classes}) < 3
    advice = Message("The Purple Book asks for at least eight wind directions and three stability classes.")
    return Climate(wind_from_deg=directions, roses=roses, warnings=(advice,) if too_coarse else ())


def _total(rows: Sequence[WeatherRow], period: Period) -> float:
    total = float(sum(row.probability for row in rows if row.period == period))
    if abs(total - 1) > SUM_TOLERANCE:
        message = Message(
            "The weather probabilities for the {period} sum to {total}. They must sum to 1.",
            period=Message("day") if period == "day" else Message("night"),
            total=total,
        )
        raise Refusal(message, "weather")
    return total


def _directions(rows: Sequence[WeatherRow]) -> tuple[float, ...]:
    directions = sorted({row.wind_from_deg % 360 for row in rows})
    width = 360 / len(directions)
    if any(abs(d - directions[0] - i * width) > 0.6 for i, d in enumerate(directions)):
        message = Message(
            "The wind directions {directions} are not evenly spaced. List every sector, also those at 0.",
            directions=directions[:36],
        )
        raise Refusal(message, "weather")
    return tuple(directions)


def _check_no_repeats(keys: Sequence[tuple[Period, Stability, float, float]]) -> None:
    (_, stability, wind, direction), count = Counter(keys).most_common(1)[0]
    if count > 1:
        message = Message(
            "Class {stability} at {wind} m/s from {direction}° is given twice for one period.",
            stability=stability,
            wind=wind,
            direction=direction,
        )
        raise Refusal(message, "weather")
