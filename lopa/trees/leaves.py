"""The event that a row stands for, with its value typed or taken from one of the plant's registers."""

from typing import Any

from lopa.calc.credit import limited_pfd
from lopa.calc.trees.model import Event, EventKind
from lopa.calc.trees.values import average_unavailability
from lopa.models import LibraryValue
from silapp.calc.numbers import as_float
from silapp.plants.devices import HOURS_PER_RATE_UNIT, Device, DeviceType
from silapp.plants.models import Barrier
from silapp.sheets.data import Record, StudyData


def event_of(study: StudyData, record: Record, name: str) -> Event:
    kind: EventKind = record.get("kind") or "basic"
    if kind == "house":
        return Event(name=name, kind="house", state={0: False, 1: True}.get(record["probability"]))
    values = {"periodically_tested": record["is_tested"], **_values(study, record)}
    return Event(name=name, kind=kind, **values)


def _values(study: StudyData, record: Record) -> dict[str, Any]:
    if record["barrier_id"]:
        barrier = study.entry(Barrier, record["barrier_id"])
        is_tested = record["is_tested"] or barrier["kind"] == Barrier.Kind.SIF
        return {"probability": limited_pfd(barrier["kind"], as_float(barrier["pfd"])), "periodically_tested": is_tested}
    if record["device_id"]:
        return {"probability": _device_pfd(study, record), "periodically_tested": True}
    if record["library_value_id"]:
        entry = study.entry(LibraryValue, record["library_value_id"])
        key = "frequency_per_year" if entry["kind"] == LibraryValue.Kind.CAUSE else "probability"
        return {key: as_float(entry["value"])}
    return {
        "probability": as_float(record["probability"]),
        "frequency_per_year": as_float(record["per_year"]),
        "frequency_class": record["frequency_class"],
    }


def _device_pfd(study: StudyData, record: Record) -> float | None:
    type_id = study.entry(Device, record["device_id"])["device_type_id"]
    if type_id is None:
        return None
    device_type = study.entry(DeviceType, type_id)
    if device_type["pfd"] is not None:
        return float(device_type["pfd"])
    if device_type["lambda_du"] is None or record["test_interval_months"] is None:
        return None
    per_hour = device_type["lambda_du"] / HOURS_PER_RATE_UNIT[device_type["rate_unit"]]
    return average_unavailability(per_hour, record["test_interval_months"])
