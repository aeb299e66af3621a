"""Which input each column of numbers gives, and in what unit."""

from typing import NamedTuple

from django.db.models import Model

from qra import models
from qra.calc import inputs, substances, weather
from qra.calc.fluids import ZERO_CELSIUS_K
from qra.calc.ranges import check_range
from silapp.calc.methods import Input


class Quantity(NamedTuple):
    kind: type[Input]
    key: str
    scale: float = 1.0
    offset: float = 0.0

    def check(self, typed: float) -> None:
        check_range(self.kind, self.key, typed, self.scale, self.offset)

    def of(self, typed: float) -> float:
        return typed * self.scale + self.offset


INPUTS: dict[type[Model], type[Input]] = {
    models.ReleasePoint: inputs.ReleasePoint,
    models.Corner: inputs.Position,
    models.Place: inputs.Place,
    models.Substance: substances.Substance,
    models.Installation: inputs.Installation,
    models.Holding: inputs.Holding,
    models.Item: inputs.Equipment,
    models.Release: inputs.Release,
    models.ExpertRelease: inputs.Release,
    models.DimensioningCase: inputs.Release,
    models.Override: inputs.Override,
    models.WeatherRow: weather.WeatherRow,
    models.PopulationCell: inputs.PopulationCell,
}

# A substance is typed in the units of a safety data sheet.
SUBSTANCE_PARTS = {
    "flammability": {
        "lower_limit_percent": Quantity(substances.Flammability, "lower_limit", 0.01),
        "heat_of_combustion_mj_per_kg": Quantity(substances.Flammability, "heat_of_combustion_j_per_kg", 1e6),
    },
    "probit": {f"probit_{key}": Quantity(substances.Probit, key) for key in "abn"},
    "properties": {
        "molar_mass_g_per_mol": Quantity(substances.Properties, "molar_mass_kg_per_mol", 0.001),
        "boiling_point_c": Quantity(substances.Properties, "boiling_point_k", offset=ZERO_CELSIUS_K),
        "latent_heat_kj_per_kg": Quantity(substances.Properties, "latent_heat_j_per_kg", 1000),
        **{
            key: Quantity(substances.Properties, key)
            for key in (
                "liquid_density_kg_per_m3",
                "liquid_heat_capacity_j_per_kg_k",
                "vapour_heat_capacity_j_per_kg_k",
            )
        },
    },
}


def quantity(model: type[Model], column: str) -> Quantity:
    converted = (part[column] for part in SUBSTANCE_PARTS.values() if column in part)
    return next(converted, Quantity(INPUTS[model], column))
