"""Short ways to write complete designs."""

from dataclasses import replace

from silapp.calc.sil import MATRIX_SYMBOLS
from verification.calc.demand import Demands, DemandSource
from verification.calc.design import Design, Device, Group
from verification.calc.requirement import Cause, Requirement, Route

YEAR = 8760.0


def device(tag, du=1e-6, **changes):
    plain = Device(
        tag=tag,
        lambda_du_per_hour=du,
        lambda_dd_per_hour=0.0,
        test_interval_hours=YEAR,
        test_coverage=1.0,
        mttr_hours=8.0,
        mrt_hours=0.0,
        systematic_capability=4,
    )
    return replace(plain, **changes)


def vote(needed, *channels, beta=0.0, beta_d=0.0, name="Group", pds=False):
    return Group(name=name, needed=needed, channels=channels, beta=beta, beta_d=beta_d, pds=pds)


def like(needed, count, tag="XV", beta=0.0, beta_d=0.0, pds=False, **data):
    channels = (device(f"{tag}-{n}", **data) for n in range(1, count + 1))
    return vote(needed, *channels, beta=beta, beta_d=beta_d, name=tag, pds=pds)


def alone(*parts, mission=20 * YEAR, trips=True):
    return Design(final_elements=parts, mission_time_hours=mission, trips_on_detected_failure=trips)


def sif(*final_elements, **changes):
    """Sensors and logic are too good to limit anything."""
    good = {"du": 1e-11, "internal_fault_tolerance": 2}
    design = replace(alone(*final_elements), sensors=(device("PT-1", **good),), logic=(device("PLC", **good),))
    return replace(design, **changes)


def needing(sil, per_year=0.1, stopped_by=("XV-1",), **changes):
    requirement = Requirement(
        need=MATRIX_SYMBOLS[str(sil)],
        demands=Demands(sources=(DemandSource("Row 1", per_year),)),
        route=Route.IEC_61511,
        causes=(Cause("Blocked outlet", stopped_by, ()),),
        response_time_seconds=5.0,
        process_safety_time_seconds=60.0,
        control_system_tags=(),
    )
    return replace(requirement, **changes)


def text(messages):
    return " ".join(map(str, messages))
