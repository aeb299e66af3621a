"""Turns the rows of the design grid into the design that the calculations take."""

from collections import Counter
from typing import Any

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import as_float
from silapp.plants import devices as register
from silapp.sheets.data import Record, SheetData
from verification import models
from verification.calc import limits
from verification.calc.design import (
    Channel,
    Complexity,
    Component,
    Design,
    Device,
    Group,
    Part,
    PartialStroke,
    Subsystem,
    devices_in,
)

FOLLOW_THE_BASIS = ("test_interval_hours", "test_coverage", "mrt_hours", "mttr_hours")


def number(record: Record, key: str) -> float | None:
    return as_float(record[key])


class Structure:
    def __init__(self, sheet: SheetData) -> None:
        self._study = sheet.study
        (self.basis,) = sheet.records(models.Basis)
        self.groups = {group["id"]: group for group in sheet.records(models.Group)}
        self.channels = sheet.grouped(models.Channel, "group_id")
        self._members = sheet.grouped(models.Member, "channel_id")
        channels = [channel for group_id in self.groups for channel in self.channels[group_id]]
        self.members = members = [member for channel in channels for member in self._members[channel["id"]]]
        """From the top of the grid."""
        self.devices = {member["id"]: self._device(member) for member in members if member["device_id"]}
        """By row."""
        self._uses = Counter(member["inner_group_id"] for member in members if member["inner_group_id"])
        self.subsystems = self._subsystems()
        """By group. One that is within another has none of its own."""
        self._reached: set[str] = set()

    def design(self) -> Design:
        """Refuses rows that make no block diagram. No row is ever left out of it."""
        if any(count > 1 for count in self._uses.values()):
            raise Refusal(Message("A group is within two channels. Put it in series with their group instead."))
        parts: dict[str, Any] = {subsystem.value: () for subsystem in Subsystem}
        for group_id, subsystem in self.subsystems.items():
            parts[subsystem.value] += (self._group(group_id, 0),)
        if self._reached != self.groups.keys():
            raise Refusal(Message("A group is within itself."))
        return Design(
            **{subsystem: found if devices_in(found) else () for subsystem, found in parts.items()},
            mission_time_hours=number(self.basis, "mission_time_hours"),
            trips_on_detected_failure=self.basis["trips_on_detected_failure"],
        )

    def fits(self, group: Record) -> bool:
        """Whether the voting is for as many channels as the group has."""
        count = len(self.channels[group["id"]])
        return bool(group["voting"].endswith(f"oo{count}") if group["voting"] else count == 1)

    def device_type(self, member: Record) -> Record | None:
        type_id = member["device_id"] and self._study.entry(register.Device, member["device_id"])["device_type_id"]
        return self._study.entry(register.DeviceType, type_id) if type_id else None

    def _subsystems(self) -> dict[str, Subsystem]:
        found, above = {}, Subsystem.SENSORS
        for group_id, group in self.groups.items():
            if group_id not in self._uses:
                found[group_id] = above = Subsystem(group["subsystem"] or above)
        return found

    def _group(self, group_id: str, depth: int) -> Part:
        if depth > limits.MAX_DEPTH:
            raise Refusal(Message("Groups and channels can be nested at most {limit} deep.", limit=limits.MAX_DEPTH))
        self._reached.add(group_id)
        group, channels = self.groups[group_id], self.channels[group_id]
        name = " ".join(group["name"].split())
        if len(channels) == 1 and self.fits(group):
            return self._channel(channels[0], name, depth)
        return Group(
            name=name,
            needed=int(group["voting"][0]) if self.fits(group) else None,
            channels=tuple(self._channel(channel, " ".join(channel["label"].split()), depth) for channel in channels),
            beta=number(group, "beta"),
            beta_d=number(group, "beta_d"),
            pds=bool(group["uses_pds"]),
        )

    def _channel(self, channel: Record, name: str, depth: int) -> Part:
        parts = tuple(self._member(member, depth) for member in self._members[channel["id"]])
        return parts[0] if len(parts) == 1 else Channel(parts, name)

    def _member(self, member: Record, depth: int) -> Part:
        if member["inner_group_id"] in self.groups:
            if any(value is not None for key, value in member.items() if key.endswith(("_hours", "_coverage"))):
                message = Message("Give tests and repairs on the rows of its devices, not where the group is used.")
                raise Refusal(message, f"[{self.groups[member['inner_group_id']]['name']}].device")
            return self._group(member["inner_group_id"], depth + 1)
        return self.devices.get(member["id"]) or Channel(())

    def _device(self, member: Record) -> Device:
        stroke = number(member, "stroke_interval_hours"), number(member, "stroke_coverage")
        kind = self.device_type(member)
        upkeep = {key: number(self.basis if member[key] is None else member, key) for key in FOLLOW_THE_BASIS}
        return Device(
            tag=self._study.name_of(register.Device, member["device_id"]),
            partial_stroke=None if stroke == (None, None) else PartialStroke(*stroke),
            overhaul_interval_hours=number(member, "overhaul_interval_hours"),
            justification=member["justification"],
            **(upkeep | _failure_data(kind) if kind else upkeep),
        )


def _failure_data(kind: Record) -> dict[str, Any]:
    hours = register.HOURS_PER_RATE_UNIT[kind["rate_unit"]]
    return {
        **{f"{rate}_per_hour": None if kind[rate] is None else kind[rate] / hours for rate in register.RATES},
        **{key: number(kind, key) for key in ("pfd", "pfh_per_hour", "safe_failure_fraction")},
        "complexity": Complexity(kind["complexity"]) if kind["complexity"] else None,
        "component": Component(kind["component"]) if kind["component"] else None,
        "systematic_capability": kind["systematic_capability"],
        "internal_fault_tolerance": kind["internal_fault_tolerance"],
    }
