"""The slow stage: the footprint of every cloud in every weather class.

Frequencies, positions, wind directions and people play no part here, so changing them keeps the key.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from qra.calc.dispersion.cloud import Air
from qra.calc.dispersion.models import model_for
from qra.calc.footprints import Case, Footprint, run_model
from qra.calc.inputs import Analysis
from qra.calc.ladder import climb, families
from qra.calc.packing import digest
from qra.calc.scenarios import generate_scenarios, naming
from qra.calc.settings import Settings
from qra.calc.sources import Event, event_of
from qra.calc.weather import WeatherClass, check_weather
from silapp.calc.methods import Input
from silapp.calc.working import as_json

# Raise this when a change to the models makes stored footprints out of date.
VERSION = 1

Progress = Callable[[int, int], None]
"""Gets the footprints done and their total before each model run. Raise in it to cancel."""


class Consequences(Input):
    """Store `model_dump(mode="json")`, and read it back with `model_validate`."""

    key: str
    model_runs: int
    footprints: dict[str, list[Footprint]]
    """By `case_key`, in the order of the climate's weather classes."""


def events_of(analysis: Analysis) -> list[Event]:
    return [event_of(analysis, scenario) for scenario in generate_scenarios(analysis).complete()]


def case_key(case: Case) -> str:
    return _digest(case)[:16]


def consequence_key(analysis: Analysis) -> str:
    """Equal keys mean that a stored result still holds."""
    return key_of(analysis, events_of(analysis), check_weather(analysis.weather).classes)


def key_of(analysis: Analysis, events: Iterable[Event], classes: list[WeatherClass]) -> str:
    cases = sorted({case_key(case) for event in events for case in event.cases})
    settings = analysis.settings
    return _digest([VERSION, cases, classes, analysis.ambient, settings.dispersion_model, settings.interpolate])


def calculate_consequences(analysis: Analysis, progress: Progress = lambda done, total: None) -> Consequences:
    events, classes = events_of(analysis), check_weather(analysis.weather).classes
    names = {case: event.scenario.id for event in reversed(events) for case in event.cases}
    cases = sorted(names, key=case_key)
    runner = _Runner(analysis.settings, names, progress, total=len(cases) * len(classes))
    by_class = [runner.footprints(cases, Air(weather, analysis.ambient)) for weather in classes]
    progress(runner.total, runner.total)
    return Consequences(
        key=key_of(analysis, events, classes),
        model_runs=runner.runs,
        footprints={case_key(case): [found[case] for found in by_class] for case in cases},
    )


class _Runner:
    def __init__(self, settings: Settings, names: dict[Case, str], progress: Progress, total: int) -> None:
        self.settings, self.names, self.progress = settings, names, progress
        self.total, self.done, self.runs = total, 0, 0

    def footprints(self, cases: list[Case], air: Air) -> dict[Case, Footprint]:
        found: dict[Case, Footprint] = {}
        for family in families(cases):
            found |= self._family(family, air)
            self.done += len(family)
        return found

    def _family(self, family: list[Case], air: Air) -> dict[Case, Footprint]:
        chosen = self.settings.dispersion_model
        # A rung stands for a scenario of the same amount, though its duration may be endless.
        by_amount = {case.source.amount: self.names[case] for case in family}

        @cache
        def run(case: Case) -> Footprint:
            self.progress(self.done, self.total)
            self.runs += 1
            with naming(self.names.get(case) or by_amount[case.source.amount]):
                return run_model(model_for(chosen, case.source, air), case, air)

        if self.settings.interpolate and all(model_for(chosen, c.source, air) == "slab" for c in family):
            return climb(family, run)
        return {case: run(case) for case in family}


def _digest(value: Any) -> str:
    return digest(as_json(value))
