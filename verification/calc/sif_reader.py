"""From the JSON of `silapp calc sif` to a design, with a list of what was assumed on the way."""

import math
import re
from dataclasses import replace

from silapp.calc.messages import Message, Refusal
from verification.calc import limits
from verification.calc.design import (
    UNKNOWN_BETA,
    Channel,
    Design,
    Device,
    Group,
    Part,
    PartialStroke,
    devices_in,
)
from verification.calc.methods import PartInput, SifInput
from verification.calc.validation import check_design

_GROUP_KEYS = {"voting", "channels", "beta", "beta_d", "pds"}
_RATE_KEYS = {"lambda_du_per_hour", "lambda_dd_per_hour", "lambda_su_per_hour", "lambda_sd_per_hour"}
_FIXED_KEYS = {"pfd", "pfh_per_hour", "test_interval_hours", "voting", "beta", "beta_d", "pds", *_RATE_KEYS}
_LONGEST_CYCLES = 20


class SifReader:
    """Each device is tagged with its path in the JSON, so that a refusal names the key."""

    def __init__(self, given: SifInput) -> None:
        self.assumptions: list[Message] = []
        self._by_jansen = given.formula == "jansen"
        parts = tuple(self._part(part, f"subsystems[{i}]") for i, part in enumerate(given.subsystems))
        trips = given.trips_on_detected_failure
        if trips is None:
            self.assumptions.append(Message("A detected failure trips the process."))
        # The JSON does not say which subsystem is which, and no figure depends on it.
        design = Design(logic=parts, trips_on_detected_failure=trips is not False)
        check_design(design)
        self.design = replace(design, mission_time_hours=_common_cycle_hours(devices_in(parts)))

    def _assume(self, given: PartInput, path: str, key: str, default: float) -> float:
        value: float | None = getattr(given, key)
        if value is None:
            self.assumptions.append(Message("{key} is taken as {value}.", key=f"{path}.{key}", value=default))
        return default if value is None else value

    def _part(self, given: PartInput, path: str) -> Part:
        if given.parts:
            _only(given, {"parts"}, path, "parts")
            return Channel(tuple(self._part(p, f"{path}.parts[{i}]") for i, p in enumerate(given.parts)), path)
        needed, count = _voting(given, path)
        if self._by_jansen and count > 1:
            raise Refusal(Message("Jansen's formula is for 1oo1 parts only."), f"{path}.voting")
        if given.channels:
            _only(given, _GROUP_KEYS, path, "channels")
            channels = [self._part(c, f"{path}.channels[{i}]") for i, c in enumerate(given.channels)]
        else:
            device = self._device(given, path)
            channels = [device, *(replace(device, tag=f"{path} #{n}") for n in range(2, count + 1))]
        group = Group(name=path, needed=needed, channels=tuple(channels), beta=given.beta, beta_d=given.beta_d)
        if not group.spare:
            return group
        beta, beta_d = (self._assume(given, path, key, UNKNOWN_BETA) for key in ("beta", "beta_d"))
        return replace(group, beta=beta, beta_d=beta_d, pds=bool(given.pds))

    def _device(self, given: PartInput, path: str) -> Device:
        keys = {*_RATE_KEYS, "pfd", "pfh_per_hour", "test_interval_hours", "mttr_hours"}
        device = Device(tag=path, **given.model_dump(include=keys))
        if given.pfd is not None:
            _only(given, _FIXED_KEYS, path, "pfd")
            return device
        self._require_enough(given, path)
        stroke = PartialStroke(given.partial_stroke_interval_hours, given.partial_stroke_coverage)
        limits.INTERVAL_HOURS.check(given.mission_time_hours, f"{path}.mission_time_hours")
        return replace(
            device,
            lambda_dd_per_hour=self._assume(given, path, "lambda_dd_per_hour", 0.0),
            test_coverage=self._assume(given, path, "test_coverage", 1.0),
            mrt_hours=self._assume(given, path, "mrt_hours", given.mttr_hours or 0.0),
            overhaul_interval_hours=given.mission_time_hours,
            partial_stroke=None if stroke.coverage is None else stroke,
        )

    def _require_enough(self, given: PartInput, path: str) -> None:
        limits.FRACTION.check(given.test_coverage, f"{path}.test_coverage")
        limits.RATE_PER_HOUR.check(given.lambda_dd_per_hour, f"{path}.lambda_dd_per_hour")
        required = ["lambda_du_per_hour", "test_interval_hours"]
        if given.partial_stroke_interval_hours is not None or given.partial_stroke_coverage is not None:
            required += ["partial_stroke_interval_hours", "partial_stroke_coverage"]
        if given.lambda_dd_per_hour and not self._by_jansen:
            required.append("mttr_hours")
        if given.test_coverage not in (None, 1) and not self._by_jansen:
            required.append("mission_time_hours")
        for key in required:
            if getattr(given, key) is None:
                raise Refusal(Message("missing"), f"{path}.{key}")
        if self._by_jansen and given.test_coverage == 0:
            raise Refusal(Message("Jansen's formula cannot divide by a coverage of 0."), f"{path}.test_coverage")


def _only(given: PartInput, allowed: set[str], path: str, beside: str) -> None:
    for key, value in given:
        if value is not None and key not in allowed:
            raise Refusal(Message("This has no meaning beside “{key}”.", key=beside), f"{path}.{key}")


def _voting(given: PartInput, path: str) -> tuple[int, int]:
    if given.voting is None and given.pfd is not None:
        return 1, 1
    found = re.fullmatch(r"([1-9])oo([1-9])", (given.voting or "").strip().lower())
    if not found or not int(found[1]) <= int(found[2]) <= limits.MAX_CHANNELS:
        message = Message("Write the voting as MooN, such as 2oo3, with N up to {limit}.", limit=limits.MAX_CHANNELS)
        raise Refusal(message, f"{path}.voting")
    if given.channels and len(given.channels) != int(found[2]):
        message = Message("The voting does not fit {count} channels.", count=len(given.channels))
        raise Refusal(message, f"{path}.voting")
    return int(found[1]), int(found[2])


def _common_cycle_hours(devices: tuple[Device, ...]) -> float | None:
    """A time to average over in which every device completes its cycles. None if one of them has no end."""
    if any(d.test_coverage not in (None, 1) and d.overhaul_interval_hours is None for d in devices):
        return None
    cycles = [hours for d in devices if (hours := d.overhaul_interval_hours or d.test_interval_hours)] or [1.0]
    longest = max(cycles)
    most = max(1, min(_LONGEST_CYCLES, int(limits.INTERVAL_HOURS.highest / longest)))
    spans = [longest * n for n in range(1, most + 1)]
    whole = (span for span in spans if all(math.isclose(span / c, round(span / c)) for c in cycles))
    return next(whole, spans[-1])
