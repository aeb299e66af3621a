"""From equipment and stated releases to the list of scenarios, with the user's overrides."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from qra.calc.inputs import Analysis, Contents, Equipment, Ignition, Override, ReleasePoint
from qra.calc.losses import LONGEST_RELEASE_S, TEN_MINUTES_S, Scenario, losses_of, stated_loss
from qra.calc.states import State, find_state
from qra.calc.substances import find_substance
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import at_least, at_most
from silapp.calc.working import Result, Step

SITE_CENTRE = ReleasePoint(name="0", x_m=0, y_m=0)
_VALUES = {"frequency_per_year", "mass_kg", "rate_kg_per_s", "duration_s"}


@dataclass(frozen=True, kw_only=True)
class ScenarioList(Result):
    scenarios: tuple[Scenario, ...]
    stray_overrides: tuple[str, ...] = ()

    def complete(self) -> list[Scenario]:
        """The scenarios that count. Leaving out an incomplete one would understate the risk."""
        counted = [scenario for scenario in self.scenarios if not scenario.excluded]
        if not counted:
            raise Refusal(Message("There are no scenarios. Add equipment or a release."), "equipment")
        if self.stray_overrides:
            # It may have raised the risk of an item that has since been renamed.
            message = Message(
                "The override of {id} matches no scenario. Correct or delete it.", id=self.stray_overrides
            )
            raise Refusal(message, "overrides")
        if blank := next((scenario for scenario in counted if scenario.missing), None):
            message = Message("Scenario {id} is incomplete. Give {what}.", id=blank.id, what=blank.missing)
            raise Refusal(message, "equipment")
        return counted


def direct_ignition(amount: float, continuous: bool) -> float:
    """The probability, for an amount in kg/s or kg.

    >>> [direct_ignition(kg, continuous=False) for kg in (999, 1000, 10_000, 10_001)]
    [0.2, 0.5, 0.5, 0.7]
    """
    low, high = (10, 100) if continuous else (1000, 10_000)
    if not at_least(amount, low):
        return 0.2
    return 0.5 if at_most(amount, high) else 0.7


def generate_scenarios(analysis: Analysis) -> ScenarioList:
    _check_names(analysis)
    overrides = {override.scenario: _checked(override) for override in analysis.overrides}
    scenarios: list[Scenario] = []
    for loss in _losses(analysis):
        whole = _overridden(loss, overrides.get(loss.id))
        for branch in _branches(analysis, whole):
            own = overrides.get(branch.id) if branch.id != loss.id else None
            scenarios.append(_finished(_overridden(branch, own)))
    _check_unique(scenario.id for scenario in scenarios)
    used = {override.scenario for scenario in scenarios for override in scenario.overrides}
    # Refusing would lock the list while the override waits to be removed.
    stray = tuple(key for key in overrides if key not in used)
    warnings = [Message("The override of {id} matches no scenario. Correct or delete it.", id=key) for key in stray]
    return ScenarioList(scenarios=tuple(scenarios), stray_overrides=stray, warnings=tuple(warnings))


def state_of(analysis: Analysis, contents: Contents) -> State | None:
    substance = find_substance(contents.substance, analysis.substances)
    if contents.phase is None or contents.pressure_barg is None:
        return None
    return find_state(substance, contents.phase, contents.pressure_barg, contents.temperature_c)


def point_of(analysis: Analysis, contents: Contents) -> ReleasePoint:
    if contents.point is None and len(analysis.points) <= 1:
        return analysis.points[0] if analysis.points else SITE_CENTRE
    if point := next((point for point in analysis.points if point.name == contents.point), None):
        return point
    if contents.point is None:
        raise Refusal(Message("The site has several release points. Choose one."), "point")
    raise Refusal(Message("There is no release point “{name}”.", name=contents.point), "point")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Says which item or scenario a refusal is about."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(Message("{name}: {cause}", name=name, cause=refusal.message), refusal.field) from None


def _losses(analysis: Analysis) -> Iterator[Scenario]:
    for item in analysis.equipment:
        with naming(item.tag):
            point_of(analysis, item)
            losses = losses_of(item, state_of(analysis, item), analysis.settings)
        yield from losses
    for release in analysis.releases:
        with naming(release.name):
            point_of(analysis, release)
            state_of(analysis, release)
        yield stated_loss(release)


def _branches(analysis: Analysis, loss: Scenario) -> list[Scenario]:
    if not find_substance(loss.inputs.substance, analysis.substances).flammability:
        return [replace(loss, ignition=None)]
    if loss.ignition:
        return [loss]
    direct = next((override.direct_ignition for override in loss.overrides), None)
    if direct is None:
        if loss.continuous and not analysis.settings.continuous_direct_ignition:
            return [replace(loss, ignition="delayed")]
        direct = direct_ignition(loss.amount, loss.continuous) if loss.amount else None
    delayed = None if direct is None else 1 - direct
    return [_branch(loss, "a", "direct", direct), _branch(loss, "b", "delayed", delayed)]


def _branch(loss: Scenario, letter: str, ignition: Ignition, share: float | None) -> Scenario:
    whole = loss.frequency_per_year
    frequency = None if whole is None or share is None else whole * share
    label = Message("With direct ignition") if ignition == "direct" else Message("Without direct ignition")
    shown = {"whole": "?" if whole is None else whole, "share": "?" if share is None else share}
    step = Step(label, Message("{whole} · {share}", **shown), frequency, Message("per year"))
    suffix = letter if isinstance(loss.inputs, Equipment) else f"/{letter}"
    return replace(
        loss, id=loss.id + suffix, ignition=ignition, frequency_per_year=frequency, steps=(*loss.steps, step)
    )


def _overridden(scenario: Scenario, override: Override | None) -> Scenario:
    if override is None:
        return scenario
    values = override.model_dump(include=_VALUES, exclude_none=True)
    with naming(override.scenario):
        if not scenario.continuous and (override.rate_kg_per_s or override.duration_s):
            raise Refusal(Message("An instantaneous release has no rate or duration."), "overrides")
        if override.mass_kg and scenario.is_emptying and not override.rate_kg_per_s:
            values["rate_kg_per_s"] = override.mass_kg / TEN_MINUTES_S
        if scenario.ignition and override.direct_ignition is not None:
            message = Message("Override direct ignition on the pair of scenarios, without the letter.")
            raise Refusal(message, "overrides")
    step = Step(Message("Override"), override.reason, describe_override(override))
    return replace(
        scenario,
        **values,
        excluded=scenario.excluded or override.excluded,
        overrides=(*scenario.overrides, override),
        steps=(*scenario.steps, step),
    )


def describe_override(override: Override) -> Message:
    changes = [
        (override.frequency_per_year, Message("frequency {f} per year", f=override.frequency_per_year)),
        (override.mass_kg, Message("mass {mass} kg", mass=override.mass_kg)),
        (override.rate_kg_per_s, Message("rate {rate} kg/s", rate=override.rate_kg_per_s)),
        (override.duration_s, Message("duration {duration} s", duration=override.duration_s)),
        (override.direct_ignition, Message("direct ignition {p}", p=override.direct_ignition)),
        (override.excluded or None, Message("left out")),
    ]
    return Message("{changes}", changes=[text for value, text in changes if value is not None])


def _finished(scenario: Scenario) -> Scenario:
    no_amount = Message("the rate or the diameter") if scenario.continuous else Message("the mass or volumes")
    needed = [
        (scenario.inputs.phase, Message("the phase")),
        (scenario.inputs.pressure_barg, Message("the pressure")),
        (scenario.amount, no_amount),
        (scenario.frequency_per_year, Message("the frequency or what it follows from")),
    ]
    missing = tuple(text for value, text in needed if value is None)
    return replace(scenario, missing=missing, duration_s=_duration_s(scenario))


def _duration_s(scenario: Scenario) -> float | None:
    if not scenario.continuous or not scenario.rate_kg_per_s:
        return None
    emptied_s = scenario.mass_kg / scenario.rate_kg_per_s if scenario.mass_kg else LONGEST_RELEASE_S
    return min(scenario.duration_s or emptied_s, LONGEST_RELEASE_S)


def _checked(override: Override) -> Override:
    if not override.reason.strip():
        raise Refusal(Message("The override of {id} needs a reason.", id=override.scenario), "overrides")
    return override


def _check_names(analysis: Analysis) -> None:
    _check_unique([*(item.tag for item in analysis.equipment), *(one.name for one in analysis.releases)])
    _check_unique(point.name for point in analysis.points)
    _check_unique(substance.name.casefold() for substance in analysis.substances)
    _check_unique(override.scenario for override in analysis.overrides)


def _check_unique(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise Refusal(Message("“{name}” is given more than once.", name=name))
