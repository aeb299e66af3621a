"""The losses of containment that the Purple Book lists for each kind of equipment (the thesis' 6.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from qra.calc.inputs import Contents, Equipment, Ignition, Kind, Override, Release
from qra.calc.release import outflow
from qra.calc.settings import Settings
from qra.calc.states import State, inventory_kg
from silapp.calc.messages import Message
from silapp.calc.numbers import at_least, at_most
from silapp.calc.working import Result, Step

LONGEST_RELEASE_S = 1800.0
TEN_MINUTES_S = 600.0
SMALL_HOLE_M = 0.01

# Per year: all at once, all in ten minutes, and through a 10 mm hole.
VESSELS: dict[Kind, tuple[float, ...]] = {
    "vessel": (5e-7, 5e-7, 1e-5),
    "filter": (5e-7, 5e-7, 1e-5),
    "process_vessel": (5e-6, 5e-6, 1e-4),
    "reactor": (5e-6, 5e-6, 1e-4),
    "hx_shell": (5e-5, 5e-5, 1e-3),
    "hx_tube": (1e-6,),
}
MACHINE = (1e-4, 5e-4)
RELIEF_VALVE = 2e-5


@dataclass(frozen=True, kw_only=True)
class Scenario(Result):
    """One release and its frequency. None is a value that is missing or does not apply."""

    id: str
    tag: str
    title: Message
    inputs: Contents
    continuous: bool
    frequency_per_year: float | None
    mass_kg: float | None = None
    """For a continuous release, the most that can flow out."""
    rate_kg_per_s: float | None = None
    duration_s: float | None = None
    ignition: Ignition | None = None
    """Delayed includes never. None for a substance that does not burn."""
    is_emptying: bool = False
    """A vessel's contents in ten minutes, so that the rate follows from the mass."""
    overrides: tuple[Override, ...] = ()
    excluded: bool = False
    missing: tuple[Message, ...] = ()

    @property
    def amount(self) -> float | None:
        """kg/s or kg."""
        return self.rate_kg_per_s if self.continuous else self.mass_kg


def pipe_frequencies(diameter_m: float) -> tuple[float, float]:
    """Of rupture and of a leak, per metre and year.

    >>> pipe_frequencies(0.05), pipe_frequencies(0.075), pipe_frequencies(0.15), pipe_frequencies(0.2)
    ((1e-06, 5e-06), (3e-07, 2e-06), (3e-07, 2e-06), (1e-07, 5e-07))
    """
    if not at_least(diameter_m, 0.075):
        return 1e-6, 5e-6
    return (3e-7, 2e-6) if at_most(diameter_m, 0.15) else (1e-7, 5e-7)


def losses_of(item: Equipment, state: State | None, settings: Settings) -> list[Scenario]:
    if item.kind in VESSELS:
        losses = list(_vessel(item, state))
    elif item.kind == "relief_valve":
        valve = _loss(item, 1, Message("Discharge at the largest rate"), RELIEF_VALVE)
        losses = [replace(valve, rate_kg_per_s=item.rate_kg_per_s)]
    else:
        losses = list(_line(item, state, settings))
    if item.phase == "gas" and item.kind != "compressor" and not settings.gas_continuous_releases:
        return [loss for loss in losses if not loss.continuous]
    return losses


def stated_loss(release: Release) -> Scenario:
    continuous = release.rate_kg_per_s is not None or release.duration_s is not None
    return Scenario(
        id=release.name,
        tag=release.name,
        title=Message("Continuous release") if continuous else Message("Instantaneous release"),
        inputs=release,
        continuous=continuous,
        frequency_per_year=release.frequency_per_year,
        mass_kg=release.mass_kg,
        rate_kg_per_s=release.rate_kg_per_s,
        duration_s=release.duration_s,
        ignition=release.ignition,
    )


def _vessel(item: Equipment, state: State | None) -> Iterator[Scenario]:
    at_once, *slower = VESSELS[item.kind]
    mass_kg, steps = _inventory(item, state)
    burst = _loss(item, 1, Message("Instantaneous release"), at_once)
    yield replace(burst, continuous=False, mass_kg=mass_kg, steps=burst.steps + steps)
    if not slower:
        return
    emptying = _loss(item, 2, Message("Release of the contents in ten minutes"), slower[0])
    rate = mass_kg and mass_kg / TEN_MINUTES_S
    steps += (Step(Message("Release rate"), "m / 600 s", rate, "kg/s"),)
    yield replace(emptying, is_emptying=True, mass_kg=mass_kg, rate_kg_per_s=rate, steps=emptying.steps + steps)
    hole = replace(_loss(item, 3, Message("Leak through a 10 mm hole"), slower[1]), mass_kg=mass_kg)
    yield _flowing(hole, *outflow(state, "hole", SMALL_HOLE_M)) if state else hole


def _line(item: Equipment, state: State | None, settings: Settings) -> Iterator[Scenario]:
    frequencies: tuple[float | None, ...] = MACHINE
    if item.kind == "pipe":
        frequencies = pipe_frequencies(item.diameter_m) if item.diameter_m else (None, None)
    rupture = _loss(item, 1, Message("Rupture"), frequencies[0])
    leak = _loss(item, 2, Message("Leak through a tenth of the diameter"), frequencies[1])
    if state and item.diameter_m:
        leak = _flowing(leak, *outflow(state, "hole", item.diameter_m / 10))
    if item.rate_kg_per_s:
        rupture = replace(rupture, rate_kg_per_s=item.rate_kg_per_s)
    elif state and item.diameter_m:
        rate, steps = outflow(state, "rupture", item.diameter_m)
        sides = settings.rupture_sides
        both = Step(Message("Release rate from all open ends"), f"{sides} · Q", sides * rate, "kg/s")
        rupture = _flowing(rupture, sides * rate, (*steps, both))
    yield from (rupture, leak)


def _loss(item: Equipment, number: int, title: Message, base_per_year: float | None) -> Scenario:
    length = item.length_m if item.kind == "pipe" else 1.0
    frequency = base_per_year * item.count * length if base_per_year and length else None
    formula = Message("{base} · {count}", base=base_per_year or "?", count=item.count)
    if item.kind == "pipe":
        formula = Message("{each} · {length} m", each=formula, length=length or "?")
    return Scenario(
        id=f"{item.tag}/{number}",
        tag=item.tag,
        title=title,
        inputs=item,
        continuous=True,
        frequency_per_year=frequency,
        mass_kg=item.mass_kg,
        steps=(Step(Message("Frequency"), formula, frequency, Message("per year")),),
    )


def _flowing(loss: Scenario, rate_kg_per_s: float, steps: tuple[Step, ...]) -> Scenario:
    return replace(loss, rate_kg_per_s=rate_kg_per_s, steps=loss.steps + steps)


def _inventory(item: Equipment, state: State | None) -> tuple[float | None, tuple[Step, ...]]:
    liquid_m3 = item.liquid_m3
    if liquid_m3 is None:
        liquid_m3 = {"gas": 0.0, "liquid": item.volume_m3}.get(item.phase or "")
    if not state or item.volume_m3 is None or liquid_m3 is None:
        return item.mass_kg, ()
    mass_kg = inventory_kg(state, item.volume_m3, liquid_m3)
    if item.mass_kg:
        return item.mass_kg, ()
    formula = Message(
        "{liquid} m³ · {liquid_density} kg/m³ + {gas} m³ · {gas_density} kg/m³",
        liquid=liquid_m3,
        liquid_density=state.liquid.liquid_kg_per_m3 if state.liquid else 0,
        gas=item.volume_m3 - liquid_m3,
        gas_density=state.gas_kg_per_m3,
    )
    return mass_kg, (Step(Message("Inventory m"), formula, mass_kg, "kg"),)
