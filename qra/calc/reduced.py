"""A few releases in place of many: the statistical representatives (7.1), and how to try any such set."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from qra.calc.consequences import Progress, calculate_consequences, events_of
from qra.calc.inputs import Analysis, Release
from qra.calc.risk import Risk, calculate_risk
from qra.calc.sources import Event
from silapp.calc.messages import Message, Refusal
from silapp.calc.working import Result, Step


@dataclass(frozen=True, kw_only=True)
class Reduction(Result):
    releases: tuple[Release, ...]
    stands_for: dict[str, tuple[str, ...]]
    """The scenarios or items behind each release, by its name."""
    missing: tuple[Message, ...] = ()


def only(analysis: Analysis, releases: Sequence[Release]) -> Analysis:
    """The same site, weather and people, with these releases and no others."""
    return analysis.model_copy(update={"equipment": [], "overrides": [], "releases": list(releases)})


def risk_of(analysis: Analysis, releases: Sequence[Release], progress: Progress = lambda done, total: None) -> Risk:
    """To plot beside the full analysis. Releases chosen by experts (7.2) need nothing more than this."""
    few = only(analysis, releases)
    return calculate_risk(few, calculate_consequences(few, progress))


def deadly_scenarios(risk: Risk) -> list[str]:
    """Those that kill someone of the population."""
    if risk.societal is None:
        raise Refusal(Message("Give the population, to find the scenarios that kill."), "population")
    return list(risk.societal.expected_deaths_by_scenario)


def representative_scenarios(analysis: Analysis, chosen: Iterable[str]) -> Reduction:
    """Sums the frequencies and averages the amounts, keeping apart what is not of a kind."""
    events, wanted = {event.scenario.id: event for event in events_of(analysis)}, set(chosen)
    if unknown := sorted(wanted - events.keys()):
        raise Refusal(Message("There is no scenario {id}.", id=unknown[0]), "scenario")
    groups = defaultdict(list)
    for event in (event for name, event in events.items() if name in wanted):
        scenario, is_gas = event.scenario, event.state.liquid is None
        groups[event.substance, event.point, scenario.continuous, scenario.ignition, is_gas].append(event)
    found = {f"R{number}": group for number, group in enumerate(groups.values(), start=1)}
    releases = tuple(_average(name, group) for name, group in found.items())
    return Reduction(
        releases=releases,
        stands_for={name: tuple(event.scenario.id for event in group) for name, group in found.items()},
        steps=tuple(step for release in releases for step in _steps(release, len(found[release.name]))),
    )


def release_like(events: Sequence[Event], name: str, frequency_per_year: float, amount: float) -> Release:
    """From the mean state of these events, with the longest of their durations."""
    first = events[0].scenario
    saturated = any(event.state.saturated for event in events)
    return Release(
        name=name,
        substance=first.inputs.substance,
        phase="liquid" if events[0].state.liquid else "gas",
        pressure_barg=fmean(event.scenario.inputs.pressure_barg or 0.0 for event in events),
        temperature_c=None if saturated else _temperature_c(events),
        point=first.inputs.point,
        height_m=min(event.scenario.inputs.height_m for event in events),
        frequency_per_year=frequency_per_year,
        mass_kg=None if first.continuous else amount,
        rate_kg_per_s=amount if first.continuous else None,
        duration_s=max(1.0, *(e.source.duration_s or 0.0 for e in events)) if first.continuous else None,
    )


def _temperature_c(events: Sequence[Event]) -> float:
    # The coldest liquid and the warmest gas keep their phase at the mean pressure.
    extreme = min if events[0].state.liquid else max
    return extreme(event.scenario.inputs.temperature_c or 0.0 for event in events)


def _average(name: str, group: list[Event]) -> Release:
    frequency = sum(event.frequency_per_year for event in group)
    release = release_like(group, name, frequency, fmean(event.source.amount for event in group))
    return release.model_copy(update={"ignition": group[0].scenario.ignition})


def _steps(release: Release, count: int) -> tuple[Step, Step]:
    amount, unit = (release.rate_kg_per_s, "kg/s") if release.rate_kg_per_s else (release.mass_kg, "kg")
    summed = Message("the sum over {count} scenarios", count=count)
    averaged = Message("the mean of {count} scenarios", count=count)
    label = Message("Frequency of {name}", name=release.name)
    return (
        Step(label, summed, release.frequency_per_year, Message("per year")),
        Step(Message("Amount of {name}", name=release.name), averaged, amount, unit),
    )
