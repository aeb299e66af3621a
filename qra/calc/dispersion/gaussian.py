"""The Gaussian plume and puff, for gas that follows the air."""

from collections.abc import Callable

import numpy as np

from qra.calc.dispersion.cloud import DISTANCES_M, Air, Array, Cloud, Model, Sampling, Source, is_dense
from qra.calc.labels import MODEL_NAMES
from qra.calc.weather import Stability
from silapp.calc.messages import Message

Sigmas = Callable[[Stability, Array], tuple[Array, Array]]

# σy = a xᵇ and σz = c xᵈ, for ten minutes' averaging over open country.
POWER_LAWS = {
    "A": (0.527, 0.865, 0.28, 0.90),
    "B": (0.371, 0.866, 0.23, 0.85),
    "C": (0.209, 0.897, 0.22, 0.80),
    "D": (0.128, 0.905, 0.20, 0.76),
    "E": (0.098, 0.902, 0.15, 0.73),
    "F": (0.065, 0.902, 0.12, 0.67),
}
ALONG_WIND_SPREAD = 0.13
UNAVERAGED_WIDTH = 0.5


def power_laws(stability: Stability, x_m: Array) -> tuple[Array, Array]:
    a, b, c, d = POWER_LAWS[stability]
    return a * x_m**b, c * x_m**d


def cloud(source: Source, air: Air, sampling: Sampling, sigmas: Sigmas = power_laws) -> Cloud:
    x_m, wind = DISTANCES_M, air.weather.wind_m_s
    sigma_y, sigma_z = sigmas(air.weather.stability, x_m)
    # A short look sees less of the plume's meander.
    sigma_y = sigma_y * np.clip((sampling.averaging_s / 600) ** 0.2, UNAVERAGED_WIDTH, 1)
    heights = [0.0, source.height_m] if sampling.height_m is None else [sampling.height_m]
    vertical = np.max([_reflected(z, source.height_m, sigma_z) for z in heights], axis=0)
    if source.duration_s is None:
        sigma_x = ALONG_WIND_SPREAD * x_m
        length_m = np.sqrt(2 * np.pi) * sigma_x
        kg_per_m, aspect, passage_s = source.amount / length_m, sigma_x / sigma_y, length_m / wind
    else:
        kg_per_m, aspect = np.full_like(x_m, source.amount / wind), np.zeros_like(x_m)
        passage_s = np.full_like(x_m, source.duration_s)
    kg_per_m3 = kg_per_m * vertical / (2 * np.pi * sigma_y * sigma_z)
    peak = np.minimum(kg_per_m3 / air.pure_kg_per_m3(source), 1.0)
    return Cloud(x_m, peak, np.zeros_like(x_m), sigma_y, aspect, x_m / wind, passage_s)


def limits(source: Source, air: Air, lower_limit: float | None) -> list[Message]:
    if is_dense(source, air):
        return [Message("The Gaussian model is for passive gas and is used for a gas denser than air.")]
    return [Message("The Gaussian model leaves out the rise and the momentum of a gas lighter than air.")]


def _reflected(z_m: float, source_height_m: float, sigma_z: Array) -> Array:
    direct, mirrored = (z_m - source_height_m) / sigma_z, (z_m + source_height_m) / sigma_z
    return np.exp(-(direct**2) / 2) + np.exp(-(mirrored**2) / 2)


GAUSSIAN = Model(
    label=MODEL_NAMES["gaussian"],
    description=Message(
        "Passive gas: a Gaussian plume or puff with power laws for σy and σz. Unconfirmed: a puff's "
        "length (σx = 0.13 x), and the narrowing of σy to half for short averaging times."
    ),
    cloud=cloud,
    limits=limits,
    applies=lambda source, air: True,
)
