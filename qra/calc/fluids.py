"""Physical properties, from CoolProp or from a data sheet."""

import ctypes
import math
import os
import sys
import threading
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Protocol

from qra.calc.substances import Properties, Substance
from silapp.calc.messages import Message, Refusal

ATMOSPHERE_PA = 101_325.0
GAS_CONSTANT = 8.314462618
ZERO_CELSIUS_K = 273.15
AIR_KG_PER_MOL = 0.028965

_LOADING = threading.Lock()


@dataclass(frozen=True)
class Saturation:
    temperature_k: float
    pressure_pa: float
    liquid_kg_per_m3: float
    vapour_kg_per_m3: float
    latent_heat_j_per_kg: float
    liquid_heat_capacity_j_per_kg_k: float


class Fluid(Protocol):
    """Methods raise ValueError for a state that the fluid cannot have."""

    properties: Properties
    critical_temperature_k: float
    critical_pressure_pa: float

    def boiling_at(self, pressure_pa: float) -> Saturation: ...

    def vapour_pressure_pa(self, temperature_k: float) -> float: ...

    def gas_density(self, pressure_pa: float, temperature_k: float) -> float: ...


def ideal_gas_density(kg_per_mol: float, temperature_k: float, pressure_pa: float = ATMOSPHERE_PA) -> float:
    """ρ = p M / (R T), in kg/m³.

    >>> round(ideal_gas_density(AIR_KG_PER_MOL, 288.15), 3)
    1.225
    """
    return pressure_pa * kg_per_mol / (GAS_CONSTANT * temperature_k)


def heat_capacity_ratio(properties: Properties) -> float:
    heat_capacity = properties.vapour_heat_capacity_j_per_kg_k
    return heat_capacity / (heat_capacity - GAS_CONSTANT / properties.molar_mass_kg_per_mol)


@lru_cache(maxsize=64)
def fluid_of(substance: Substance) -> Fluid:
    if substance.properties and not substance.fluid:
        return _checked_data_sheet(substance.name, substance.properties)
    if substance.properties or not substance.fluid:
        message = Message("Give {name} either a CoolProp fluid or its properties.", name=substance.name)
        raise Refusal(message, "substances")
    try:
        return RealFluid(substance.fluid)
    except ValueError:
        message = Message(
            "CoolProp has no fluid “{fluid}” with a normal boiling point. Type the properties of {name}.",
            fluid=substance.fluid,
            name=substance.name,
        )
        raise Refusal(message, "substances") from None


class RealFluid:
    def __init__(self, name: str) -> None:
        self._name = name
        self.critical_temperature_k = self._get("Tcrit")
        self.critical_pressure_pa = self._get("pcrit")
        boiling = self.boiling_at(ATMOSPHERE_PA)
        self.properties = Properties(
            molar_mass_kg_per_mol=self._get("M"),
            boiling_point_k=boiling.temperature_k,
            latent_heat_j_per_kg=boiling.latent_heat_j_per_kg,
            liquid_density_kg_per_m3=boiling.liquid_kg_per_m3,
            liquid_heat_capacity_j_per_kg_k=boiling.liquid_heat_capacity_j_per_kg_k,
            vapour_heat_capacity_j_per_kg_k=self._get("C", "P", ATMOSPHERE_PA, "Q", 1),
        )

    def boiling_at(self, pressure_pa: float) -> Saturation:
        if pressure_pa < self._get("ptriple"):
            raise ValueError("below the triple point")
        liquid, vapour = ("P", pressure_pa, "Q", 0), ("P", pressure_pa, "Q", 1)
        return Saturation(
            temperature_k=self._get("T", *liquid),
            pressure_pa=pressure_pa,
            liquid_kg_per_m3=self._get("D", *liquid),
            vapour_kg_per_m3=self._get("D", *vapour),
            latent_heat_j_per_kg=self._get("H", *vapour) - self._get("H", *liquid),
            liquid_heat_capacity_j_per_kg_k=self._get("C", *liquid),
        )

    def vapour_pressure_pa(self, temperature_k: float) -> float:
        return self._get("P", "T", temperature_k, "Q", 0)

    def gas_density(self, pressure_pa: float, temperature_k: float) -> float:
        return self._get("D", "P", pressure_pa, "T", temperature_k)

    def _get(self, *query: str | float) -> float:
        return float(_coolprop().PropsSI(*query, self._name))


class DataSheetFluid:
    """An ideal gas over a liquid of constant properties, with Clausius and Clapeyron's vapour pressure."""

    def __init__(self, properties: Properties) -> None:
        self.properties = properties
        self._slope_k = properties.latent_heat_j_per_kg * properties.molar_mass_kg_per_mol / GAS_CONSTANT
        self.critical_temperature_k = 1.5 * properties.boiling_point_k  # Guldberg's rule.
        self.critical_pressure_pa = self.vapour_pressure_pa(self.critical_temperature_k)

    def boiling_at(self, pressure_pa: float) -> Saturation:
        sheet = self.properties
        temperature = 1 / (1 / sheet.boiling_point_k - math.log(pressure_pa / ATMOSPHERE_PA) / self._slope_k)
        vapour_density = self.gas_density(pressure_pa, temperature)
        if not 0 < vapour_density < sheet.liquid_density_kg_per_m3:
            raise ValueError("the vapour is as dense as the liquid")
        return Saturation(
            temperature_k=temperature,
            pressure_pa=pressure_pa,
            liquid_kg_per_m3=sheet.liquid_density_kg_per_m3,
            vapour_kg_per_m3=vapour_density,
            latent_heat_j_per_kg=sheet.latent_heat_j_per_kg,
            liquid_heat_capacity_j_per_kg_k=sheet.liquid_heat_capacity_j_per_kg_k,
        )

    def vapour_pressure_pa(self, temperature_k: float) -> float:
        exponent = self._slope_k * (1 / self.properties.boiling_point_k - 1 / temperature_k)
        return ATMOSPHERE_PA * math.exp(exponent)

    def gas_density(self, pressure_pa: float, temperature_k: float) -> float:
        return ideal_gas_density(self.properties.molar_mass_kg_per_mol, temperature_k, pressure_pa)


def _checked_data_sheet(name: str, sheet: Properties) -> DataSheetFluid:
    gas_constant = GAS_CONSTANT / sheet.molar_mass_kg_per_mol
    # Trouton's rule puts the second ratio near 10.5 for nearly every liquid.
    trouton = sheet.latent_heat_j_per_kg / (gas_constant * sheet.boiling_point_k)
    if sheet.vapour_heat_capacity_j_per_kg_k < 2 * gas_constant or not 2 < trouton < 30:
        message = Message("The properties of {name} do not fit together. Check their units.", name=name)
        raise Refusal(message, "substances")
    return DataSheetFluid(sheet)


def _coolprop() -> Any:
    # Two threads that swapped the standard output at once would lose it.
    with _LOADING:
        return _load_coolprop()


@cache
def _load_coolprop() -> Any:
    """Loads ten times faster without its superancillaries, but says so on the process's standard output."""
    os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")
    sys.stdout.flush()
    standard_output = os.dup(1)
    try:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
            from CoolProp import CoolProp

            CoolProp.PropsSI("M", "Water")
    finally:
        # C holds back what is written to a pipe or a file, and would put it after our own output.
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(standard_output, 1)
        os.close(standard_output)
    return CoolProp
