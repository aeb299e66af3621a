"""One release and how far it reaches: the models side by side, and the dimensioning case (chapter 3)."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import get_args

from qra.calc.consequences import case_key
from qra.calc.dispersion.cloud import Air
from qra.calc.dispersion.jet import FITTED_VELOCITY_M_PER_S
from qra.calc.dispersion.models import MODELS, model_for
from qra.calc.footprints import Case, run_model
from qra.calc.inputs import Analysis, Release
from qra.calc.labels import EFFECTS
from qra.calc.outcomes import Effect, Outcome, cloud_outcomes, direct_outcomes
from qra.calc.reduced import only
from qra.calc.scenarios import generate_scenarios, naming
from qra.calc.settings import Ambient, ModelName
from qra.calc.sources import Event, event_of
from qra.calc.weather import AVERAGE_WEATHER, STABLE_WEATHER, WeatherClass
from silapp.calc.messages import Message, Refusal
from silapp.calc.working import Result, Step

LEFT_OUT = Message(
    "A dimensioning case has no frequency and is one sample of what can happen. It leaves out all other "
    "releases and weathers, so it cannot be held to a risk criterion, and does not grow when the plant does."
)


@dataclass(frozen=True)
class ModelDistance:
    model: ModelName
    label: Message
    toxic: bool
    """To 1 % lethality, and otherwise to the LFL."""
    distance_m: float | None
    """None when the model does not apply or has failed. The notes say which."""
    reach_m: float | None
    notes: tuple[Message, ...]


@dataclass(frozen=True)
class EffectDistance:
    effect: Effect
    label: Message
    outdoors_m: float
    """The farthest that it kills someone unprotected."""
    farthest_m: float
    """The same, counting buildings that fall."""


@dataclass(frozen=True, kw_only=True)
class DimensioningCase(Result):
    inputs: Release
    weather: WeatherClass
    models: tuple[ModelDistance, ...]
    effects: tuple[EffectDistance, ...]


def dimensioning_case(
    analysis: Analysis, release: Release, weather: WeatherClass = AVERAGE_WEATHER
) -> DimensioningCase:
    """Every effect that the release can have, whatever its frequency."""
    alone = only(analysis, [release.model_copy(update={"frequency_per_year": 1.0})])
    events = [event_of(alone, scenario) for scenario in generate_scenarios(alone).complete()]
    air = Air(weather, analysis.ambient)
    outcomes = [outcome for event in events for outcome in _outcomes(alone, event, air)]
    effects = tuple(found for effect in get_args(Effect) if (found := _effect_distance(effect, outcomes)))
    return DimensioningCase(
        inputs=release,
        weather=weather,
        models=tuple(row for event in events for case in event.cases for row in _side_by_side(case, air)),
        effects=effects,
        steps=tuple(Step(e.label, Message("farthest distance that kills"), e.farthest_m, "m") for e in effects),
        warnings=(LEFT_OUT,),
    )


def compare_models(
    analysis: Analysis, scenario_id: str, weather: WeatherClass = AVERAGE_WEATHER
) -> tuple[ModelDistance, ...]:
    """For a scenario that ignites directly, the cloud that it would otherwise have formed."""
    scenario = next((s for s in generate_scenarios(analysis).scenarios if s.id == scenario_id), None)
    if scenario is None:
        raise Refusal(Message("There is no scenario {id}.", id=scenario_id), "scenario")
    event, air = event_of(analysis, replace(scenario, ignition=None)), Air(weather, analysis.ambient)
    return tuple(row for case in event.cases for row in _side_by_side(case, air))


def largest_clouds(events: Iterable[Event]) -> list[tuple[Event, Case]]:
    """The largest continuous and instantaneous release of each substance and hazard."""
    clouds = [(event, case) for event in events for case in event.cases]
    clouds.sort(key=lambda pair: (pair[1].source.amount, case_key(pair[1])))
    kinds = {(c.source.properties, c.hazard, c.source.duration_s is None): (e, c) for e, c in clouds}
    return list(kinds.values())


def models_in_two_weathers(case: Case, ambient: Ambient) -> list[tuple[ModelDistance, ModelDistance]]:
    """Each model in average weather, and in the stable weather of a calm night."""
    average, stable = (_side_by_side(case, Air(weather, ambient)) for weather in (AVERAGE_WEATHER, STABLE_WEATHER))
    return list(zip(average, stable, strict=True))


def _at_fitted_velocity(case: Case) -> Case:
    return replace(case, source=replace(case.source, velocity_m_per_s=FITTED_VELOCITY_M_PER_S))


def _side_by_side(case: Case, air: Air) -> list[ModelDistance]:
    rows = [_distance(name, case, air) for name in MODELS]
    if case.source.duration_s and case.lower_limit:
        label = Message(
            "Turbulent jet at {velocity} m/s, fitted to the thesis' table 1", velocity=FITTED_VELOCITY_M_PER_S
        )
        rows.append(replace(_distance("jet", _at_fitted_velocity(case), air), label=label))
    return rows


def _distance(name: ModelName, case: Case, air: Air) -> ModelDistance:
    model = MODELS[name]
    blank = ModelDistance(name, model.label, not case.lower_limit, None, None, ())
    if not model.applies(case.source, air):
        return replace(blank, notes=(Message("The model does not apply to this release."),))
    try:
        footprint = run_model(name, case, air)
    except Refusal as refusal:
        return replace(blank, notes=(Message("{failure}", failure=refusal.message),))
    notes = tuple(model.limits(case.source, air, case.lower_limit))
    return replace(blank, distance_m=footprint.distance_m, reach_m=footprint.reach_m, notes=notes)


def _outcomes(analysis: Analysis, event: Event, air: Air) -> list[Outcome]:
    outcomes = direct_outcomes(analysis, event)
    for case in event.cases:
        with naming(event.scenario.tag):
            footprint = run_model(model_for(analysis.settings.dispersion_model, case.source, air), case, air)
        outcomes += cloud_outcomes(analysis, event, case, footprint, 0)
    return outcomes


def _effect_distance(effect: Effect, outcomes: list[Outcome]) -> EffectDistance | None:
    zones = [zone for outcome in outcomes if outcome.effect == effect for zone in outcome.zones]
    if not zones:
        return None
    outdoors_m = max(zone.area.reach_m for zone in zones if zone.unprotected)
    return EffectDistance(effect, EFFECTS[effect], outdoors_m, max(z.area.reach_m for z in zones))
