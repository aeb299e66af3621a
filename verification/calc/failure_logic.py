"""A design as independent ways to fail, joined in series and by votes.

The formulas and the Markov model both read this, so they differ in their mathematics alone.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import geometric_mean

from verification.calc.design import (
    PDS_FACTORS,
    UNKNOWN_BETA,
    Channel,
    Design,
    Device,
    Group,
    Part,
    name_of,
)
from verification.calc.validation import given

_NEGLIGIBLE = 1e-100
"""Keeps a channel with no failures from being divided by."""


@dataclass(frozen=True, kw_only=True)
class Mode:
    """One way to fail: hidden until a test, detected at once, or with a fixed probability."""

    tag: str
    rate_per_hour: float
    interval_hours: float = 0.0
    """Time between the tests that reveal it. 0 for the other two kinds."""
    repair_hours: float = 0.0
    fixed_pfd: float | None = None
    counts_in_pfh: bool = True
    own_share: float = 1.0
    """What is left of it when the common cause is taken out."""

    @property
    def detected(self) -> bool:
        return self.fixed_pfd is None and not self.interval_hours

    @property
    def linear_pfd(self) -> float:
        if self.fixed_pfd is not None:
            return self.fixed_pfd
        return self.rate_per_hour * (self.interval_hours / 2 + self.repair_hours)

    def scaled(self, factor: float) -> "Mode":
        fixed = None if self.fixed_pfd is None else min(1.0, self.fixed_pfd * factor)
        return replace(self, rate_per_hour=self.rate_per_hour * factor, fixed_pfd=fixed, own_share=1.0)


@dataclass(frozen=True)
class Block:
    """Fails when any of its modes or votes does."""

    modes: tuple[Mode, ...] = ()
    votes: tuple["Vote", ...] = ()

    def all_modes(self) -> Iterator[Mode]:
        yield from self.modes
        for vote in self.votes:
            yield from vote.common
            for channel in vote.channels:
                yield from channel.all_modes()


@dataclass(frozen=True)
class Vote:
    """Fails when this many channels have failed, or by a common cause."""

    name: str
    failures: int
    channels: tuple[Block, ...]
    common: tuple[Mode, ...]


def in_series(blocks: Sequence[Block]) -> Block:
    return Block(tuple(m for b in blocks for m in b.modes), tuple(v for b in blocks for v in b.votes))


def dangerous_logic(design: Design, parts: Iterable[Part]) -> Block:
    """How these parts of a complete design fail to act on a demand."""
    return _logic(Channel(tuple(parts)), lambda device: _dangerous_modes(device, design), _dangerous_vote)


def spurious_logic(design: Design) -> Block:
    """How a complete design, with its safe failure rates, trips without a demand."""
    return _logic(Channel(design.parts), lambda device: _safe_modes(device, design), _spurious_vote)


def _logic(
    part: Part, modes: Callable[[Device], Iterable[Mode]], vote: Callable[[Group, Sequence[Block]], Block]
) -> Block:
    if isinstance(part, Device):
        return Block(tuple(mode for mode in modes(part) if mode.rate_per_hour or mode.fixed_pfd is not None))
    if isinstance(part, Channel):
        return in_series([_logic(inner, modes, vote) for inner in part.parts])
    return vote(part, [_logic(channel, modes, vote) for channel in part.channels])


def _dangerous_modes(device: Device, design: Design) -> Iterator[Mode]:
    if device.pfd is not None:
        yield Mode(tag=device.tag, rate_per_hour=device.pfh_per_hour or 0.0, fixed_pfd=device.pfd)
        return
    for fraction, interval_hours in _revealed(device, given(design.mission_time_hours)):
        yield Mode(
            tag=device.tag,
            rate_per_hour=fraction * given(device.lambda_du_per_hour),
            interval_hours=interval_hours,
            repair_hours=given(device.mrt_hours),
        )
    if device.lambda_dd_per_hour:
        yield Mode(
            tag=device.tag,
            rate_per_hour=device.lambda_dd_per_hour,
            repair_hours=given(device.mttr_hours),
            counts_in_pfh=not design.trips_on_detected_failure,
        )


def _revealed(device: Device, mission_time_hours: float) -> Iterator[tuple[float, float]]:
    """The fractions of λDU that the partial stroke, the proof test and the overhaul reveal, and how often."""
    interval_hours, coverage = given(device.test_interval_hours), given(device.test_coverage)
    stroked = 0.0
    if stroke := device.partial_stroke:
        stroked = given(stroke.coverage)
        yield stroked, min(given(stroke.interval_hours), interval_hours)
    yield coverage - stroked, interval_hours
    yield 1 - coverage, min(device.overhaul_interval_hours or math.inf, mission_time_hours)


def _safe_modes(device: Device, design: Design) -> Iterator[Mode]:
    tripping = (device.lambda_dd_per_hour or 0.0) if design.trips_on_detected_failure else 0.0
    # With no time given the failure is taken to last as long as it can, which overstates the trips.
    interval_hours = device.test_interval_hours or given(design.mission_time_hours)
    repair_hours = next((h for h in (device.mttr_hours, device.mrt_hours) if h is not None), interval_hours)
    yield Mode(tag=device.tag, rate_per_hour=given(device.lambda_sd_per_hour) + tripping, repair_hours=repair_hours)
    yield Mode(
        tag=device.tag,
        rate_per_hour=given(device.lambda_su_per_hour),
        interval_hours=interval_hours,
        repair_hours=device.mrt_hours or 0.0,
    )


def _dangerous_vote(group: Group, channels: Sequence[Block]) -> Block:
    count = len(channels)
    factor = PDS_FACTORS[count - group.spare, count] if group.pds and group.spare else 1.0
    return _vote(group, channels, group.spare + 1, factor)


def _spurious_vote(group: Group, channels: Sequence[Block]) -> Block:
    return _vote(group, channels, len(channels) - group.spare, 1.0)


def _vote(group: Group, channels: Sequence[Block], failures: int, factor: float) -> Block:
    if failures == 1:
        return in_series(channels)
    common: list[Mode] = []
    for detected, stated in ((False, group.beta), (True, group.beta_d)):
        beta = UNKNOWN_BETA if stated is None else stated
        exposed = [[mode for mode in _exposed(channel) if mode.detected == detected] for channel in channels]
        ratios = _common_ratios(exposed, failures)
        for ratio, modes in sorted(zip(ratios, exposed, strict=True), key=_weakest_first)[:failures]:
            common += [mode.scaled(factor * beta * ratio / failures) for mode in modes]
        channels = [
            _without_common(channel, detected, beta * min(1.0, ratio))
            for channel, ratio in zip(channels, ratios, strict=True)
        ]
    return Block(votes=(Vote(name_of(group), failures, tuple(channels), _merged(common)),))


def _common_ratios(exposed: Sequence[Sequence[Mode]], failures: int) -> list[float]:
    """The size of the common cause before β, as a multiple of each channel's own failures.

    The size is the geometric mean of the weakest channels that are enough to fail the group. A mean of
    all channels would let one very good channel hide the common cause among the others.
    """
    # A fixed PFD can be compared with a failure rate only as a PFD.
    as_pfd = any(mode.fixed_pfd is not None for modes in exposed for mode in modes)
    sizes = [_NEGLIGIBLE + sum(m.linear_pfd if as_pfd else m.rate_per_hour for m in modes) for modes in exposed]
    mean = geometric_mean(sorted(sizes)[-failures:])
    return [mean / size for size in sizes]


def _weakest_first(channel: tuple[float, Sequence[Mode]]) -> tuple[float, float]:
    """Of channels with the same rate, to within rounding, the weaker is the one that stays down longer."""
    ratio, modes = channel
    return round(math.log(ratio), 9), -sum(mode.linear_pfd for mode in modes)


def _exposed(block: Block) -> list[Mode]:
    """What a common cause from outside acts on. In an inner vote that is one average channel."""
    inner = [m.scaled(1 / len(v.channels)) for v in block.votes for c in v.channels for m in _exposed(c)]
    return [*block.modes, *inner]


def _without_common(block: Block, detected: bool, fraction: float) -> Block:
    modes = (replace(m, own_share=1 - fraction) if m.detected == detected else m for m in block.modes)
    return replace(block, modes=tuple(modes))


def _merged(modes: Iterable[Mode]) -> tuple[Mode, ...]:
    """One mode for each schedule of test and repair."""
    merged: dict[tuple[float, float, bool], Mode] = {}
    for mode in modes:
        key = (mode.interval_hours, mode.repair_hours, mode.fixed_pfd is None)
        if earlier := merged.get(key):
            fixed = None if mode.fixed_pfd is None else min(1.0, mode.fixed_pfd + earlier.linear_pfd)
            mode = replace(mode, rate_per_hour=mode.rate_per_hour + earlier.rate_per_hour, fixed_pfd=fixed)
        merged[key] = mode
    return tuple(mode for mode in merged.values() if mode.rate_per_hour or mode.fixed_pfd)
