"""FOA's turbulent jet, as the thesis uses it (Bilaga 4)."""

import numpy as np

from qra.calc.dispersion.cloud import DISTANCES_M, Air, Cloud, Model, Sampling, Source
from qra.calc.labels import MODEL_NAMES
from silapp.calc.messages import Message

# The thesis does not print its jet's momentum. This velocity is fitted to its table 1.
FITTED_VELOCITY_M_PER_S = 47.8
AIR_KG_PER_M3 = 1.29
GAS_MOL_PER_M3 = 40.9
SPREAD = 0.1


def cloud(source: Source, air: Air, sampling: Sampling) -> Cloud:
    """The mass fraction is Y = 5.95 Q / (x √(ρ (F − Q u))), where F is Q times the exit velocity."""
    x_m, wind = DISTANCES_M, air.weather.wind_m_s
    excess_momentum = source.amount * (source.velocity_m_per_s - wind)
    by_mass = np.minimum(5.95 * source.amount / (np.sqrt(AIR_KG_PER_M3 * excess_momentum) * x_m), 1.0)
    density_ratio = GAS_MOL_PER_M3 * source.properties.molar_mass_kg_per_mol / AIR_KG_PER_M3
    by_volume = by_mass / (by_mass + density_ratio * (1 - by_mass))
    nothing = np.zeros_like(x_m)
    passage_s = np.full_like(x_m, source.duration_s)
    return Cloud(x_m, by_volume, nothing, SPREAD * x_m, nothing, x_m / wind, passage_s)


def limits(source: Source, air: Air, lower_limit: float | None) -> list[Message]:
    if lower_limit is None:
        return [Message("The jet model is for flammable concentrations and is used for toxic ones.")]
    wind = air.weather.wind_m_s
    if 0.37 * wind / (source.velocity_m_per_s - wind) < 2 * lower_limit:
        return []
    return [Message("The jet model does not hold at {wind} m/s: the wind takes over above the LFL.", wind=wind)]


JET = Model(
    label=MODEL_NAMES["jet"],
    description=Message(
        "Continuous releases: FOA's turbulent jet, as in the Stenungsund thesis. Unconfirmed: its width (σ = 0.1 x)."
    ),
    cloud=cloud,
    limits=limits,
    applies=lambda source, air: bool(source.duration_s) and source.velocity_m_per_s > air.weather.wind_m_s,
)
