"""What a substance is, and the ones that come with the application."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field, PositiveFloat

from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input

Name = Annotated[str, Field(min_length=1, max_length=200)]


class Probit(Input):
    """Pr = a + b ln(Cⁿ t), with C in mg/m³ and t in minutes."""

    a: Annotated[float, Field(ge=-200, le=200)]
    b: Annotated[float, Field(gt=0, le=20)]
    n: Annotated[float, Field(gt=0, le=10)]


class Flammability(Input):
    lower_limit: Annotated[float, Field(ge=0.001, lt=1)]
    """A volume fraction: 0.02 is 2 %."""
    heat_of_combustion_j_per_kg: Annotated[float, Field(ge=1e5, le=2e8)]


class Properties(Input):
    """Data-sheet values at the normal boiling point."""

    molar_mass_kg_per_mol: Annotated[float, Field(ge=0.001, le=1)]
    boiling_point_k: Annotated[float, Field(ge=1, le=2000)]
    latent_heat_j_per_kg: Annotated[float, Field(ge=1e4, le=1e7)]
    liquid_density_kg_per_m3: Annotated[float, Field(ge=10, le=2e4)]
    liquid_heat_capacity_j_per_kg_k: Annotated[float, Field(ge=100, le=1e5)]
    vapour_heat_capacity_j_per_kg_k: Annotated[float, Field(ge=100, le=1e5)]


class Substance(Input):
    """Its physical data come from CoolProp's `fluid`, or from typed `properties`."""

    name: Name
    fluid: Annotated[str, Field(pattern=r"^[\w(), -]{1,60}$")] | None = None
    properties: Properties | None = None
    flammability: Flammability | None = None
    probit: Probit | None = None
    toxic_limit_kg: PositiveFloat | None = None
    """G of the selection number."""


# The limit and the heat of propylene are those of the thesis' Bilaga 4. The probits are the Purple Book's.
BUILT_IN = (
    Substance(
        name="propylene",
        fluid="Propylene",
        flammability=Flammability(lower_limit=0.02, heat_of_combustion_j_per_kg=46.2e6),
    ),
    Substance(name="chlorine", fluid="Chlorine", probit=Probit(a=-6.35, b=0.5, n=2.75)),
    Substance(name="ammonia", fluid="Ammonia", probit=Probit(a=-15.6, b=1, n=2)),
    Substance(name="hydrogen chloride", fluid="HydrogenChloride", probit=Probit(a=-37.3, b=3.69, n=1)),
    Substance(name="hydrogen sulphide", fluid="HydrogenSulfide", probit=Probit(a=-11.5, b=1, n=1.9)),
    Substance(name="carbon monoxide", fluid="CarbonMonoxide", probit=Probit(a=-7.4, b=1, n=1)),
    Substance(name="sulphur dioxide", fluid="SulfurDioxide", probit=Probit(a=-19.2, b=1, n=2.4)),
)


def find_substance(name: str, added: Iterable[Substance] = ()) -> Substance:
    """An added substance takes the place of a built-in one of the same name."""
    known = {substance.name.casefold(): substance for substance in (*BUILT_IN, *added)}
    if found := known.get(name.strip().casefold()):
        return found
    message = Message(
        "There is no substance “{name}”. Add it, or use one of {known}.",
        name=name,
        known=[substance.name for substance in known.values()],
    )
    raise Refusal(message, "substance")
