"""From a scenario to what the dispersion models need of it."""

from dataclasses import dataclass

from qra.calc.dispersion.cloud import Source
from qra.calc.fluids import ZERO_CELSIUS_K
from qra.calc.footprints import Case
from qra.calc.inputs import Analysis, ReleasePoint
from qra.calc.losses import Scenario
from qra.calc.release import exit_velocity_m_per_s, flash_fraction
from qra.calc.scenarios import naming, point_of, state_of
from qra.calc.states import State
from qra.calc.substances import Properties, Substance, find_substance
from silapp.calc.messages import Message, Refusal

MOST_LIQUID = 0.99


@dataclass(frozen=True)
class Event:
    """A complete scenario, with everything it names looked up."""

    scenario: Scenario
    substance: Substance
    point: ReleasePoint
    state: State
    source: Source

    @property
    def frequency_per_year(self) -> float:
        return self.scenario.frequency_per_year or 0.0

    @property
    def cases(self) -> list[Case]:
        """The clouds that it can form."""
        if self.scenario.ignition == "direct":
            return []
        flammability = self.substance.flammability
        hazards = [flammability.lower_limit if flammability else None, self.substance.probit]
        return [Case(self.source, hazard) for hazard in hazards if hazard]


def event_of(analysis: Analysis, scenario: Scenario) -> Event:
    contents = scenario.inputs
    with naming(scenario.id):
        substance, state = (
            find_substance(contents.substance, analysis.substances),
            state_of(analysis, contents),
        )
        if state is None or scenario.amount is None:
            raise Refusal(Message("Give {what}.", what=scenario.missing))
        _check_can_be_modelled(substance, state, analysis.ambient.temperature_c + ZERO_CELSIUS_K)
        source = source_of(state, scenario.amount, scenario.duration_s, contents.height_m)
        return Event(scenario, substance, point_of(analysis, contents), state, source)


def source_of(state: State, amount: float, duration_s: float | None, height_m: float = 1.0) -> Source:
    """Rounded, so that a stored result is still recognised where the last digits come out differently."""
    properties = Properties(**{key: _rounded(value) for key, value in state.properties})
    cools_to_boiling = state.liquid or state.saturated
    return Source(
        properties=properties,
        amount=_rounded(amount),
        duration_s=duration_s and _rounded(duration_s),
        temperature_k=properties.boiling_point_k if cools_to_boiling else _rounded(state.temperature_k),
        liquid_fraction=_rounded(min(1 - flash_fraction(state), MOST_LIQUID)),
        velocity_m_per_s=_rounded(exit_velocity_m_per_s(state)) if duration_s else 0.0,
        height_m=height_m if duration_s else 0.0,
    )


def _check_can_be_modelled(substance: Substance, state: State, air_k: float) -> None:
    if not (substance.flammability or substance.probit):
        message = Message("Give {name} a flammable limit or a toxic probit.", name=substance.name)
        raise Refusal(message, "substances")
    boiling_k = state.properties.boiling_point_k
    if state.liquid and boiling_k > max(air_k, state.temperature_k):
        message = Message(
            "Liquid {name} boils at {boiling} °C and would form a pool, which is not modelled.",
            name=substance.name,
            boiling=boiling_k - ZERO_CELSIUS_K,
        )
        raise Refusal(message, "substance")


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")
