from typing import Annotated, Literal

from pydantic import Field

from silapp.calc.methods import Input, Method
from silapp.calc.working import Result
from verification.calc.hazard_rate import DemandedChannel, hazard_rate
from verification.calc.limits import MAX_CHANNELS, MAX_DEVICES


class PartInput(Input):
    """Like channels with their data, or unlike `channels`, or `parts` in series."""

    voting: str | None = None
    channels: Annotated[list["PartInput"], Field(min_length=1, max_length=MAX_CHANNELS)] | None = None
    parts: Annotated[list["PartInput"], Field(min_length=1, max_length=MAX_DEVICES)] | None = None
    beta: float | None = None
    beta_d: float | None = None
    pds: bool | None = None
    pfd: float | None = None
    pfh_per_hour: float | None = None
    lambda_du_per_hour: float | None = None
    lambda_dd_per_hour: float | None = None
    lambda_su_per_hour: float | None = None
    lambda_sd_per_hour: float | None = None
    test_interval_hours: float | None = None
    test_coverage: float | None = None
    partial_stroke_interval_hours: float | None = None
    partial_stroke_coverage: float | None = None
    mission_time_hours: float | None = None
    mttr_hours: float | None = None
    mrt_hours: float | None = None


class SifInput(Input):
    subsystems: Annotated[list[PartInput], Field(min_length=1, max_length=MAX_DEVICES)]
    formula: Literal["iec61508", "exact", "jansen"] = "iec61508"
    trips_on_detected_failure: bool | None = None


class HazardRateInput(Input):
    lambda_du_per_hour: float
    test_interval_hours: float
    demands_per_hour: float
    demand_duration_hours: float
    restoration_hours: float


def _sif(given: SifInput) -> Result:
    from verification.calc.sif_command import calculate

    return calculate(given)


def _hazard_rate(given: HazardRateInput) -> Result:
    return hazard_rate(DemandedChannel(**given.model_dump()))


METHODS = [
    Method("sif", "PFDavg and PFH of a SIF, by formula and by the exact model", SifInput, _sif),
    Method("hazard-rate", "Hazard rate of one channel at any demand rate", HazardRateInput, _hazard_rate),
]
