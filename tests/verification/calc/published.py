"""Jansen's separator and Lundteigen's flare valve.

Rates, test intervals and Jansen's coverage are theirs. Neither gives a mission time, repair times,
detected failures, systematic capabilities or response times, and Jansen gives no demand rate: those are ours.
"""

from dataclasses import dataclass, replace

from silapp.calc.numbers import HOURS_PER_YEAR
from silapp.calc.sil import MATRIX_SYMBOLS
from verification.calc.demand import DemandMode, Demands, DemandSource
from verification.calc.design import Channel, Component, Design, Device
from verification.calc.requirement import Cause, OtherBarrier, Requirement, Route

MISSION_TIME_HOURS = 20 * HOURS_PER_YEAR


@dataclass(frozen=True)
class DeviceType:
    component: Component
    lambda_du_per_hour: float | None = None
    pfd: float | None = None


TRANSMITTER = DeviceType(Component.TRANSMITTER, 6.0e-7)
ISOLATOR = DeviceType(Component.OTHER, 1.5e-7)
PLC = DeviceType(Component.INDUSTRIAL_PLC, pfd=5.0e-3)
MCC_RELAY = DeviceType(Component.MOTOR_TRIP, 2.0e-7)
SOLENOID = DeviceType(Component.SOLENOID_VALVE, 9.0e-7)
VALVE = DeviceType(Component.VALVE, 2.1e-6)


def separator(improved: bool) -> tuple[Design, Requirement]:
    """Overfill protection of V1. At first it runs in the DCS, shares LT-1 and leaves the pump running."""
    valve = Channel((_installed(SOLENOID, "SV-1"), _installed(VALVE, "XV-1")))
    design = Design(
        sensors=(Channel((_installed(TRANSMITTER, "LT-1"), _installed(ISOLATOR, "LY-1"))),),
        logic=(_installed(PLC, "PLC-1" if improved else "DCS"),),
        final_elements=(valve, _installed(MCC_RELAY, "MCC-1")) if improved else (valve,),
        mission_time_hours=MISSION_TIME_HOURS,
    )
    level_control = ("LT-2" if improved else "LT-1", "LC-2", "DCS")
    return design, Requirement(
        need=MATRIX_SYMBOLS["1"],
        demands=Demands(sources=(DemandSource("Overfilling of V1", 0.1),), declared_mode=DemandMode.LOW),
        route=Route.JANSEN,
        causes=(
            Cause("Feed from unit 100", stopped_by=("XV-1",), tags=()),
            Cause("Feed from the recovery unit", stopped_by=("MCC-1",) if improved else (), tags=()),
        ),
        response_time_seconds=10.0,
        process_safety_time_seconds=300.0,
        control_system_tags=level_control,
    )


def flare_valve(with_control_valve: bool) -> tuple[Design, Requirement]:
    """XV1 opens to the flare at high pressure. A control valve that opens first takes nine demands in ten.

    Her one channel of λDU = 1e-6 per hour is divided here among the three subsystems. SIL 2 is our choice,
    being the level at which the mode changes the fault tolerance.
    """
    base = Device(
        tag="",
        lambda_dd_per_hour=0.0,
        test_interval_hours=HOURS_PER_YEAR,
        test_coverage=1.0,
        mrt_hours=0.0,
        systematic_capability=2,
    )
    design = Design(
        sensors=(replace(base, tag="PSHH", lambda_du_per_hour=2e-7, component=Component.PRESSURE_SWITCH),),
        logic=(replace(base, tag="PY-1", lambda_du_per_hour=1e-7, component=Component.RELAY),),
        final_elements=(replace(base, tag="XV1", lambda_du_per_hour=7e-7, component=Component.VALVE),),
        mission_time_hours=MISSION_TIME_HOURS,
    )
    pressure = DemandSource("High pressure", 3.0, (0.1,) if with_control_valve else ())
    return design, Requirement(
        need=MATRIX_SYMBOLS["2"],
        demands=Demands(sources=(pressure,)),
        route=Route.IEC_61511,
        causes=(Cause("High pressure", stopped_by=("XV1",), tags=()),),
        response_time_seconds=2.0,
        process_safety_time_seconds=20.0,
        control_system_tags=("PSH", "PCV") if with_control_valve else (),
        other_barriers=(OtherBarrier("Control valve to flare", ("PSH", "PCV")),) if with_control_valve else (),
    )


def _installed(kind: DeviceType, tag: str) -> Device:
    device = Device(tag=tag, component=kind.component, pfd=kind.pfd, systematic_capability=1)
    if kind.pfd is not None:
        return device
    return replace(
        device,
        lambda_du_per_hour=kind.lambda_du_per_hour,
        lambda_dd_per_hour=0.0,
        test_interval_hours=4 * HOURS_PER_YEAR,
        test_coverage=0.95,
        mrt_hours=8.0,
    )
