"""Everything that a result rests on, for the protocol."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from qra.calc.choices import Choice, choices_in
from qra.calc.dispersion.cloud import Air
from qra.calc.dispersion.models import MODELS, model_for
from qra.calc.dispersion.slab import MAY_BE_LOW
from qra.calc.inputs import Analysis
from qra.calc.labels import AMBIENT, CONFIRMED, CRITERIA, SETTINGS, UNCONFIRMED
from qra.calc.outcomes import Effect, Outcome
from qra.calc.scenarios import describe_override
from qra.calc.settings import ModelName
from qra.calc.sources import Event
from qra.calc.substances import BUILT_IN, Substance
from qra.calc.weather import WeatherClass
from silapp.calc.messages import Message

NAMED_SCENARIOS = 5

RELEASE_MODELS = (
    Message("Frequencies and direct ignition: the Purple Book (CPR 18E), as the Stenungsund thesis gives it."),
    Message(
        "Release rates: Bernoulli through holes, Fauske through broken pipes, and choked or subsonic gas "
        "flow. The first rate lasts until the contents are gone, or for 30 minutes."
    ),
    Message(
        "A substance with no temperature given is at its boiling point for the pressure. A colder liquid "
        "would flow faster from a broken pipe."
    ),
    Message("All that is released stays airborne. Pools, obstacles and domino effects are not modelled."),
)
EFFECT_MODELS: dict[Effect, Message] = {
    "fireball": Message("Fireball: the whole mass, with radius 3.24 m^0.325 and duration 0.852 m^0.26."),
    "jet_fire": Message("Jet fire: a level flame along the wind that radiates from its middle. Unvalidated."),
    "flash_fire": Message("Flash fire: kills within the LFL contour at its largest."),
    "explosion": Message(
        "Explosion: of all that was released while the cloud grew, centred halfway along it. It kills "
        "within the cloud and above 0.3 bar, and 2.5 % indoors above 0.1 bar."
    ),
    "toxic": Message("Toxic cloud: the probit over at most 30 minutes, across the effective cloud width."),
}
LADDER = Message("SLAB runs for a ladder of release sizes, and the sizes between are interpolated.")


@dataclass(frozen=True)
class Disclosure:
    models: tuple[Message, ...]
    substances: tuple[Message, ...]
    settings: tuple[Choice, ...]
    criteria: tuple[Choice, ...]
    constants: tuple[Choice, ...]
    unconfirmed_constants: tuple[Choice, ...]
    overrides: tuple[Message, ...]
    outside_validity: tuple[Message, ...]
    may_understate: bool
    """A model is used that is suspected of giving too little."""


def disclose(
    analysis: Analysis, events: Sequence[Event], classes: Sequence[WeatherClass], outcomes: Sequence[Outcome]
) -> Disclosure:
    used, limits = _dispersion(analysis, events, classes)
    effects = {outcome.effect for outcome in outcomes}
    return Disclosure(
        models=(
            *RELEASE_MODELS,
            *(model.description for name, model in MODELS.items() if name in used),
            *([LADDER] if "slab" in used and analysis.settings.interpolate else []),
            *(text for effect, text in EFFECT_MODELS.items() if effect in effects),
        ),
        substances=tuple(map(_describe, dict.fromkeys(event.substance for event in events))),
        settings=choices_in(analysis.settings, SETTINGS) + choices_in(analysis.ambient, AMBIENT),
        criteria=choices_in(analysis.criteria, CRITERIA),
        constants=choices_in(analysis.constants, CONFIRMED),
        unconfirmed_constants=choices_in(analysis.constants, UNCONFIRMED),
        overrides=tuple(
            Message("{id}: {change}. Reason: {why}", id=o.scenario, change=describe_override(o), why=o.reason)
            for o in analysis.overrides
        ),
        outside_validity=tuple(_with_scenarios(limit, list(names)) for limit, names in limits.items()),
        may_understate=MAY_BE_LOW in limits,
    )


def _dispersion(
    analysis: Analysis, events: Sequence[Event], classes: Sequence[WeatherClass]
) -> tuple[set[ModelName], dict[Message, dict[str, None]]]:
    """The models used, and each limit that is passed with the scenarios that pass it."""
    chosen = analysis.settings.dispersion_model
    used: set[ModelName] = set()
    limits: dict[Message, dict[str, None]] = defaultdict(dict)
    airs = [Air(weather, analysis.ambient) for weather in classes]
    for event, case, air in ((e, case, air) for e in events for case in e.cases for air in airs):
        name = model_for(chosen, case.source, air)
        used.add(name)
        found = MODELS[name].limits(case.source, air, case.lower_limit)
        if name != chosen:
            labels = {"chosen": MODELS[chosen].label, "used": MODELS[name].label}
            found.append(Message("{chosen} does not apply, so {used} is used.", **labels))
        for limit in found:
            limits[limit][event.scenario.id] = None
    return used, limits


def _with_scenarios(limit: Message, names: list[str]) -> Message:
    if len(names) <= NAMED_SCENARIOS:
        return Message("{limit} Scenarios: {names}.", limit=limit, names=names)
    first, more = names[:NAMED_SCENARIOS], len(names) - NAMED_SCENARIOS
    return Message("{limit} Scenarios: {names} and {more} more.", limit=limit, names=first, more=more)


def _describe(substance: Substance) -> Message:
    facts = [
        Message("properties from CoolProp's {fluid}", fluid=substance.fluid)
        if substance.fluid
        else Message("typed properties, with an ideal gas and Clausius-Clapeyron")
    ]
    if burning := substance.flammability:
        percent, heat = 100 * burning.lower_limit, burning.heat_of_combustion_j_per_kg / 1e6
        facts.append(Message("LFL {percent} %, {heat} MJ/kg", percent=percent, heat=heat))
    else:
        facts.append(Message("taken not to burn"))
    if probit := substance.probit:
        facts.append(Message("probit a = {a}, b = {b}, n = {n}", a=probit.a, b=probit.b, n=probit.n))
    else:
        facts.append(Message("taken not to be toxic"))
    if substance not in BUILT_IN:
        facts.append(Message("added in this study"))
    return Message("{name}: {facts}.", name=substance.name, facts=facts)
