"""Jansen's separator and Lundteigen's flare valve, each from a HAZOP row to its verification.

Failure rates, test intervals and the flare's demand rate are theirs. The ratings, the mission, repair and response
times, the systematic capabilities, the specifications and the log are ours.
"""

from datetime import timedelta
from typing import Any

from django.utils import timezone, translation

from hazop import node
from hazop.models import Cause, Safeguard, Scenario
from silapp.examples import Demo
from silapp.history.changes import change
from silapp.plants.devices import DeviceType
from silapp.plants.models import Barrier, Plant, Sif
from silapp.sheets.filling import add_row, add_sheet, clear, fill
from silapp.sheets.rows import insert
from silapp.studies.models import Participant, Sheet, Study
from verification.log.recording import log_event
from verification.models import BarrierAnswer, Basis, CauseAnswer, Specification
from verification.sheet.design_grid import DESIGN
from verification.sheet.grids import BARRIERS, BASIS, CAUSES, SPECIFICATION

_OURS = "Ratings, times, systematic capabilities and the specification are made up for the example."
_JANSEN = "The separator in H. Jansen, SIL verificatie van instrumentele beveiligingen."
_LUNDTEIGEN = "The flare valve in M. A. Lundteigen's slides on high-demand SIFs (NTNU)."
_BY_JANSEN = (
    "Jansen's formula gives a PFD of 7.8e-2 for his six parts, where his article prints 8.2e-2. Both are SIL 1."
)

_Chain = list[tuple[str, str]]
"""Tags in series, each with its device type."""


def add_examples(demo: Demo) -> None:
    with translation.override("en"):
        plant = demo.plant("GAS", "Gas separation", "Two published examples of SIL verification.")
        with change(demo.scribe, plant):
            DeviceType.objects.filter(plant=plant).update(systematic_capability=1)
            _flare_types(plant)
        for code, title, source, add in (
            ("SEPARATOR", "Overfilling of separator V1", _JANSEN, _separator),
            ("FLARE", "High pressure relieved to the flare", _LUNDTEIGEN, _flare_valve),
        ):
            study = demo.study(plant, code, title, f"{source} {_OURS}")
            with change(demo.scribe, study):
                Participant.objects.create(study=study, name="Instrument engineer", disciplines=["instrumentation"])
                hazop = clear(add_sheet(study, node.NodeKind.key, title=title))
                add(study, hazop, False)
                add(study, hazop, True)
        _log(demo, plant)


def _separator(study: Study, hazop: Sheet, is_improved: bool) -> None:
    sif = "Overfill protection, improved" if is_improved else "Overfill protection, as first designed"
    feeds = {"Feed from unit 100": "XV-1", "Feed from the recovery unit": "MCC-1" if is_improved else "none"}
    for cause in feeds:
        _scenario(hazop, "Level", cause, "V1 overfills into the gas line", severity="322", likelihood="2", sif=sif)
    valve = [("SV-1", "Solenoid valve"), ("XV-1", "Valve with actuator")]
    sheet = _verification(
        study,
        sif,
        sensors=[[("LT-1", "Level transmitter"), ("LY-1", "Isolator")]],
        logic=[[("PLC-1" if is_improved else "DCS", "PLC")]],
        final_elements=[valve, [("MCC-1", "MCC relay")]] if is_improved else [valve],
    )
    control = f"{'LT-2' if is_improved else 'LT-1'}, LC-2, DCS"
    times = {"response_time_seconds": "10", "process_safety_time_seconds": "300", "mission_time_hours": "20 y"}
    tests = {"test_interval_hours": "4 y", "test_coverage": "0.95", "mrt_hours": "8"}
    _fill(sheet, BASIS, Basis, route="jansen", declared_mode="low", control_system_tags=control, **times, **tests)
    for answer in CauseAnswer.objects.filter(sheet=sheet):
        fill(CAUSES, [answer], stopped_by=feeds[answer.text], tags="none")
    _fill(
        sheet,
        SPECIFICATION,
        Specification,
        safe_state="XV-1 closed, and the recovery pump stopped" if is_improved else "XV-1 closed",
        trip_point="85 % level in V1",
        reset="By hand in the control room, below 70 % level",
        bypass="Only for a proof test, with both feeds stopped",
        notes=_BY_JANSEN if is_improved else "",
    )


def _flare_types(plant: Plant) -> None:
    source = "Lundteigen's λDU of 1e-6 per hour for the whole SIF, divided by us"
    common = {"plant": plant, "lambda_dd": 0, "systematic_capability": 2, "complexity": "A", "source": source}
    for name, component, rate in (
        ("Pressure switch", "pressure_switch", 2e-7),
        ("Trip relay", "relay", 1e-7),
        ("Flare valve", "valve", 7e-7),
    ):
        DeviceType.objects.create(name=name, component=component, lambda_du=rate, **common)


def _flare_valve(study: Study, hazop: Sheet, has_control_valve: bool) -> None:
    sif = "Flare valve, behind a control valve" if has_control_valve else "Flare valve, alone"
    rating = {"severity": "211", "safeguards": "+Control valve to flare" if has_control_valve else ""}
    if has_control_valve:
        Barrier.objects.create(plant=study.plant, name="Control valve to flare", tag="PCV", kind="bpcs", pfd=0.1)
    scenario = _scenario(hazop, "Pressure", "Gas outlet blocked", "Overpressure", likelihood="5", sif=sif, **rating)
    Cause.objects.filter(id=scenario.cause_id).update(is_control_failure=False)
    Safeguard.objects.filter(scenario=scenario).update(reason="It opens first, and takes nine demands in ten.")
    sheet = _verification(
        study,
        sif,
        sensors=[[("PSHH", "Pressure switch")]],
        logic=[[("PY-1", "Trip relay")]],
        final_elements=[[("XV-2", "Flare valve")]],
    )
    times = {"response_time_seconds": "2", "process_safety_time_seconds": "20", "mission_time_hours": "20 y"}
    tests = {"test_interval_hours": "1 y", "test_coverage": "1", "mrt_hours": "0"}
    control = "PSH, PCV" if has_control_valve else "none"
    _fill(sheet, BASIS, Basis, route="iec61511", control_system_tags=control, **times, **tests)
    _fill(sheet, CAUSES, CauseAnswer, stopped_by="XV-2", tags="none", per_year="3")
    _fill(sheet, BARRIERS, BarrierAnswer, tags="PSH, PCV", acts_before="yes")
    _fill(
        sheet,
        SPECIFICATION,
        Specification,
        safe_state="XV-2 open to the flare",
        trip_point="95 % of the design pressure",
        reset="By hand at the valve",
        bypass="Not allowed while the vessel is under pressure",
    )


def _scenario(hazop: Sheet, variable: str, cause: str, consequence: str, **cells: str) -> Scenario:
    path = add_row(hazop, node.GRID, variable=variable, guide_word="High", text=cause, consequence=consequence, **cells)
    scenario: Scenario = path[-1]
    return scenario


def _verification(study: Study, sif: str, **subsystems: list[_Chain]) -> Sheet:
    sheet = add_sheet(study, "verification", title=sif, sif=sif)
    DESIGN.levels[0].objects.filter(sheet=sheet).delete()
    for subsystem, chains in subsystems.items():
        for chain in chains:
            path: list[Any] = []
            for tag, kind in chain:
                path = insert(sheet, DESIGN, [record.id for record in path[:2]])
                fill(DESIGN, path, subsystem=subsystem, device=tag, device_type=kind)
    return sheet


def _fill(sheet: Sheet, grid: Any, model: Any, **cells: str) -> None:
    for record in model.objects.filter(sheet=sheet):
        fill(grid, [record], **cells)


def _log(demo: Demo, plant: Plant) -> None:
    """Counted back from today, so that one test is always due and one overdue."""
    for name, entries in {
        "Overfill protection, improved": [("in_service", 2880), ("proof_test", 1440), ("demand", 500)],
        "Flare valve, behind a control valve": [("in_service", 1100), ("proof_test", 740), ("proof_test", 380)],
    }.items():
        sif = Sif.named(plant, name)
        for kind, days_ago in entries:
            day = timezone.localdate() - timedelta(days=days_ago)
            log_event(demo.scribe, sif, kind, day, result="" if kind == "in_service" else "passed")
