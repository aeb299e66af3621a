"""The fast stage: footprints, frequencies, weather and people summed into risk, and held to the criteria."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qra.calc.consequences import Consequences, key_of
from qra.calc.contours import Contour, RiskMap
from qra.calc.disclosure import Disclosure, disclose
from qra.calc.footprints import rounded
from qra.calc.geometry import Point, along, corners
from qra.calc.individual import RiskField
from qra.calc.inputs import Analysis
from qra.calc.outcomes import Outcome, outcomes_of
from qra.calc.ranking import Ranking, rank
from qra.calc.scenarios import generate_scenarios
from qra.calc.societal import check_population, count_deaths, societal_limit
from qra.calc.sources import event_of
from qra.calc.weather import check_weather
from qra.calc.winds import Winds
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import at_most
from silapp.calc.working import Result, Step

FENCE_SPACING_M = 5.0


@dataclass(frozen=True)
class RiskGrid:
    x_m: list[float]
    y_m: list[float]
    risk_per_year: list[list[float]]
    """A row for each y."""


@dataclass(frozen=True)
class OffSite:
    """The highest individual risk on or outside the site boundary."""

    risk_per_year: float
    at: Point
    meets_criterion: bool


@dataclass(frozen=True)
class Societal:
    curve: list[tuple[float, float]]
    """(N, the yearly frequency of N deaths or more)."""
    criterion_line: list[tuple[float, float]]
    expected_deaths_per_year: float
    expected_deaths_by_scenario: dict[str, float]
    """Those that kill, the worst first."""
    ratio_to_criterion: float
    ratio_at_deaths: float | None
    meets_criterion: bool


@dataclass(frozen=True, kw_only=True)
class Risk(Result):
    inputs: Analysis
    consequence_key: str
    grid: RiskGrid
    contours: tuple[Contour, ...]
    profile: list[tuple[float, float]]
    """(distance in metres, the highest individual risk there)."""
    off_site: OffSite | None
    """None without a boundary."""
    societal: Societal | None
    """None without a population."""
    rankings: tuple[Ranking, ...]
    """At the worst point off site, if there is a boundary, and then at each of the places."""
    missing: tuple[Message, ...]
    disclosure: Disclosure


class _Site:
    def __init__(self, analysis: Analysis, consequences: Consequences) -> None:
        self.scenarios, self.climate = generate_scenarios(analysis), check_weather(analysis.weather)
        self.events = [event_of(analysis, scenario) for scenario in self.scenarios.complete()]
        if consequences.key != key_of(analysis, self.events, self.climate.classes):
            raise Refusal(Message("The releases or the weather have changed. Calculate the dispersion again."))
        self.winds = Winds(self.climate, analysis.constants.day_share)
        self.outcomes = [o for event in self.events for o in outcomes_of(analysis, event, consequences)]


def calculate_risk(analysis: Analysis, consequences: Consequences) -> Risk:
    site = _Site(analysis, consequences)
    field = RiskField(site.outcomes, site.winds, analysis.settings)
    chart = RiskMap(field, list(dict.fromkeys(event.point for event in site.events)), analysis.grid)
    levels = sorted({*analysis.grid.levels_per_year, analysis.criteria.individual_risk_per_year}, reverse=True)
    contours = tuple(chart.contour(level) for level in levels)
    off_site = _off_site(analysis, field, chart, site.outcomes) if analysis.boundary else None
    societal = _societal(analysis, site) if analysis.population else None
    disclosure = disclose(analysis, site.events, site.climate.classes, site.outcomes)
    places = [*([off_site.at] if off_site else []), *((place.x_m, place.y_m) for place in analysis.places)]
    needed = ((off_site, Message("the site boundary")), (societal, Message("the population")))
    return Risk(
        inputs=analysis,
        consequence_key=consequences.key,
        grid=RiskGrid(chart.x_m.tolist(), chart.y_m.tolist(), [rounded(row) for row in chart.risk]),
        contours=contours,
        profile=chart.profile(analysis.grid.reach_m),
        off_site=off_site,
        societal=societal,
        rankings=tuple(rank(site.outcomes, site.winds, analysis.settings, at) for at in places),
        missing=tuple(text for found, text in needed if found is None),
        disclosure=disclosure,
        steps=_steps(analysis, site, off_site, societal),
        warnings=(*site.climate.warnings, *_doubts(analysis, site, contours), *disclosure.outside_validity),
    )


def rank_scenarios(analysis: Analysis, consequences: Consequences, x_m: float, y_m: float) -> Ranking:
    site = _Site(analysis, consequences)
    return rank(site.outcomes, site.winds, analysis.settings, (x_m, y_m))


def _doubts(analysis: Analysis, site: _Site, contours: tuple[Contour, ...]) -> Iterator[Message]:
    """Signs of a grid that is too small, or of positions that were given in two systems of coordinates."""
    for contour in contours:
        if contour.cut_off:
            level = contour.level_per_year
            yield Message("The contour for {level} goes beyond the grid. Make the grid larger.", level=level)
    if analysis.boundary:
        points = list(dict.fromkeys(event.point for event in site.events))
        inside = _inside(corners(analysis.boundary), np.array([(point.x_m, point.y_m) for point in points]))
        if outside := [point.name for point, is_inside in zip(points, inside, strict=True) if not is_inside]:
            yield Message("The release point {names} is not inside the site boundary.", names=outside)


def _inside(ring: list[Point], places: np.ndarray) -> np.ndarray:
    from matplotlib.path import Path

    return Path(ring).contains_points(places)


def _off_site(analysis: Analysis, field: RiskField, chart: RiskMap, outcomes: list[Outcome]) -> OffSite:
    ring = corners(analysis.boundary)
    # The risk may peak away from the fence, and does so beyond a grid that is too small.
    around = [
        _rings_around(point.x_m, point.y_m, max(outcome.reach_m for outcome in outcomes))
        for point in dict.fromkeys(outcome.event.point for outcome in outcomes)
    ]
    nodes = np.concatenate([np.column_stack([chart.east_m.ravel(), chart.north_m.ravel()]), *around])
    places = np.concatenate([along(ring, FENCE_SPACING_M), nodes[~_inside(ring, nodes)]])
    risks = field.at(*places.T)
    highest, (x_m, y_m) = float(risks.max()), places[risks.argmax()].tolist()
    return OffSite(highest, (x_m, y_m), at_most(highest, analysis.criteria.individual_risk_per_year))


def _rings_around(x_m: float, y_m: float, reach_m: float) -> np.ndarray:
    r_m, turn = np.geomspace(1, max(reach_m, 2), 60)[:, None], np.radians(np.arange(0, 360, 10))
    return np.column_stack([(x_m + r_m * np.sin(turn)).ravel(), (y_m + r_m * np.cos(turn)).ravel()])


def _societal(analysis: Analysis, site: _Site) -> Societal:
    check_population(analysis.population, {event.point for event in site.events})
    accidents, criteria = count_deaths(analysis, site.outcomes, site.winds), analysis.criteria
    ratio, at_deaths = accidents.nearest_to_line(criteria)
    ends = (criteria.societal_deaths, max([100 * criteria.societal_deaths, *accidents.deaths[:1].tolist()]))
    ranked = sorted(accidents.expected_deaths.items(), key=lambda item: -item[1])
    return Societal(
        curve=accidents.curve(),
        criterion_line=[(deaths, float(societal_limit(criteria, deaths))) for deaths in ends],
        expected_deaths_per_year=sum(accidents.expected_deaths.values(), 0.0),
        expected_deaths_by_scenario={name: deaths for name, deaths in ranked if deaths},
        ratio_to_criterion=ratio,
        ratio_at_deaths=at_deaths,
        meets_criterion=at_most(ratio, 1),
    )


def _steps(analysis: Analysis, site: _Site, off_site: OffSite | None, societal: Societal | None) -> tuple[Step, ...]:
    per_year = Message("per year")
    count = Message("the sum over {count} scenarios", count=len(site.events))
    total = sum(event.frequency_per_year for event in site.events)
    steps = [Step(Message("Frequency of any release"), count, total, per_year)]
    if off_site:
        where = Message(
            "at x = {x} m, y = {y} m, against a criterion of {limit}",
            x=round(off_site.at[0]),
            y=round(off_site.at[1]),
            limit=analysis.criteria.individual_risk_per_year,
        )
        steps.append(Step(Message("Highest individual risk off site"), where, off_site.risk_per_year, per_year))
    if societal:
        steps += [
            Step(Message("Expected deaths"), "Σ f · N", societal.expected_deaths_per_year, per_year),
            Step(
                Message("F/N curve against its criterion"),
                "max F(N) / F_limit(N)",
                societal.ratio_to_criterion,
            ),
        ]
    return tuple(steps)
