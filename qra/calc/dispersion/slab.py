"""SLAB (Ermak 1990), through the slabx package. No other module knows slabx."""

import math
import warnings
from typing import Any

import numpy as np

from qra.calc.dispersion.cloud import Air, Cloud, Model, Sampling, Source, is_dense
from qra.calc.labels import MODEL_NAMES
from silapp.calc.messages import Message

# With fewer, the first step is too long and puffs come out as NaN.
PUFF_STEPS = 160
VALIDATED_ROUGHNESS_M = 0.04
VALIDATED_WIND_M_S = (1.7, 10.5)
MAY_BE_LOW = Message("SLAB's toxic results, chlorine's included, are unvalidated and may be low.")


def cloud(source: Source, air: Air, sampling: Sampling) -> Cloud:
    from slabx.core.plume import run_dispersion
    from slabx.post.concentration import concentration_field
    from slabx.thermo.base import LegacyThermo, water_backend

    duration_s = source.duration_s or 0.0
    # Its warnings of scope are made into ours by `limits`, and the caller checks the numbers.
    with warnings.catch_warnings(action="ignore"):
        atmosphere, release = _atmosphere(air), _release(source)
        thermodynamics = LegacyThermo(release.substance), water_backend()
        path, _ = run_dispersion(release, atmosphere, *thermodynamics, x_max=sampling.reach_m, n_puff_steps=PUFF_STEPS)
        height = "max" if sampling.height_m is None else sampling.height_m
        where = {"z": height, "t_release": duration_s}
        field = concentration_field(path, atmosphere, t_avg=sampling.averaging_s, **where)
    if not (np.isfinite(path.vol_frac).all() and field.peak.any()):
        # slabx turns a puff that has gone wrong into zeros.
        raise ArithmeticError("the concentration is not a number")
    passage_s = np.where(path.is_puff, 2 * path.b_half_x / np.maximum(path.u, 1e-3), 0.0)
    return Cloud(
        x_m=field.x,
        peak=field.peak,
        core_m=field.b_shape,
        edge_m=field.beta_c,
        aspect=np.where(path.is_puff, path.b_half_x / path.b_half, 0.0),
        arrival_s=path.t,
        passage_s=np.maximum(passage_s, min(duration_s, 86_400)),
    )


def limits(source: Source, air: Air, lower_limit: float | None) -> list[Message]:
    low, high = VALIDATED_WIND_M_S
    roughness, wind = air.ambient.roughness_m, air.weather.wind_m_s
    found = []
    if roughness > VALIDATED_ROUGHNESS_M:
        found.append(
            Message(
                "SLAB is validated up to a roughness of {limit} m and is used at {roughness} m.",
                limit=VALIDATED_ROUGHNESS_M,
                roughness=roughness,
            )
        )
    if not low <= wind <= high:
        found.append(
            Message(
                "SLAB is validated for winds of {low} to {high} m/s and is used at {wind} m/s.",
                low=low,
                high=high,
                wind=wind,
            )
        )
    if lower_limit is None:
        found.append(MAY_BE_LOW)
    return found


def _atmosphere(air: Air) -> Any:
    from slabx.submodels.atmosphere import Atmosphere

    return Atmosphere(
        u_ref=air.weather.wind_m_s,
        z_ref=10.0,
        T=air.temperature_k,
        rh=air.ambient.relative_humidity_percent,
        z0=air.ambient.roughness_m,
        stability=air.weather.stability,
    )


def _release(source: Source) -> Any:
    from slabx.core.source import EvaporatingPool, HorizontalJet, InstantaneousRelease
    from slabx.thermo.base import Substance

    sheet = source.properties
    substance = Substance(
        name="released",
        mw=sheet.molar_mass_kg_per_mol,
        cp_vapour=sheet.vapour_heat_capacity_j_per_kg_k,
        cp_liquid=sheet.liquid_heat_capacity_j_per_kg_k,
        dh_vap=sheet.latent_heat_j_per_kg,
        T_boil=sheet.boiling_point_k,
        rho_liquid=sheet.liquid_density_kg_per_m3,
    )
    state = {"T_source": source.temperature_k, "liquid_fraction": source.liquid_fraction}
    volume = source.amount / source.kg_per_m3
    if source.duration_s is None:
        cube_side_m = math.cbrt(volume)
        return InstantaneousRelease(substance, 0.0, cube_side_m**2, 0.0, mass=source.amount, **state)
    if source.pool_area_m2:
        return EvaporatingPool(substance, source.amount, source.pool_area_m2, source.duration_s)
    area_m2 = volume / source.velocity_m_per_s
    return HorizontalJet(substance, source.amount, area_m2, source.duration_s, height=source.height_m, **state)


SLAB = Model(
    label=MODEL_NAMES["slab"],
    description=Message("Dense gas: SLAB (Ermak 1990) in slabx 1.0.7, over flat ground without obstacles."),
    cloud=cloud,
    limits=limits,
    applies=is_dense,
)
