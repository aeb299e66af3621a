"""The exact model: a multi-phase Markov chain, solved between tests and integrated over the mission.

Each hidden mode is the chain  working → failed → (test) → under repair → working.  The modes are
independent, common causes being modes of their own, so the chain of the whole SIF is their product.
Solving each in closed form and combining them at every instant gives that chain's answer without
building its states, of which eight channels would have millions.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from silapp.calc.messages import Message, Refusal
from verification.calc.failure_logic import Block, Mode, Vote, in_series
from verification.calc.formulas import Figures
from verification.calc.limits import MAX_TESTS

Array = NDArray[np.float64]

_INSTANT_HOURS = 1e-9
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_PANEL_RATIO = 3.0
_MAX_PANELS = 16


@dataclass(frozen=True)
class _Times:
    """Instants to solve at: a row for each phase between two tests."""

    hours: Array
    middles: Array

    def since_test(self, interval_hours: float) -> Array:
        # A phase's middle says which test came last, even for an instant right on a test.
        return np.maximum(self.hours - np.floor(self.middles / interval_hours) * interval_hours, 0.0)


@dataclass(frozen=True)
class _State:
    """Both probabilities are kept, since 1 − p loses a small one."""

    down: Array
    up: Array
    rate_per_hour: Array
    """The rate of dangerous failure, given that it works."""


def exact_figures(blocks: Sequence[Block], mission_time_hours: float) -> tuple[Figures, list[Figures]]:
    """The averages over the mission of these blocks in series, and of each alone."""
    modes = list(in_series(blocks).all_modes())
    edges = _test_times(modes, mission_time_hours)
    fractions, weights = _quadrature(modes, float(np.diff(edges).max()))
    times, shares = _times(edges, fractions), np.outer(np.diff(edges) / mission_time_hours, weights)

    def averages(state: _State) -> Figures:
        pfd, pfh = (float((shares * values).sum()) for values in (state.down, state.rate_per_hour))
        return Figures(min(1.0, pfd), pfh)

    whole, each = _constant(0.0, 1.0, 0.0), []
    for block in blocks:
        state = _block_state(block, times)
        whole = _both(whole, state)
        each.append(averages(state))
    return averages(whole), each


def exact_curve(block: Block, mission_time_hours: float, points: int) -> list[tuple[float, float]]:
    """(hours, PFD) at about this many points, and always on both sides of every test."""
    edges = _test_times(list(block.all_modes()), mission_time_hours)
    # Denser just after a test, where the repair ends and a logarithmic axis is steep.
    times = _times(edges, np.linspace(0, 1, max(3, points // (len(edges) - 1))) ** 2)
    down = np.broadcast_to(np.minimum(_block_state(block, times).down, 1.0), times.hours.shape)
    return list(zip(times.hours.ravel().tolist(), down.ravel().tolist(), strict=True))


def _test_times(modes: Iterable[Mode], mission_time_hours: float) -> Array:
    edges = np.array([0.0, mission_time_hours])
    for interval_hours, tag in {m.interval_hours: m.tag for m in modes if m.interval_hours}.items():
        count = min(math.ceil(mission_time_hours / interval_hours), MAX_TESTS + 1)
        edges = np.union1d(edges, np.minimum(np.arange(count) * interval_hours, mission_time_hours))
        if len(edges) > MAX_TESTS + 1:
            message = Message("The mission time holds more than {limit} tests.", limit=MAX_TESTS)
            raise Refusal(message, f"{tag}.test_interval_hours")
    return edges


def _quadrature(modes: Sequence[Mode], longest_phase_hours: float) -> tuple[Array, Array]:
    """Gauss points on 0 to 1, in panels that narrow towards the test until the fastest change is resolved."""
    hidden = [mode for mode in modes if mode.interval_hours]
    repairs = [1 / mode.repair_hours for mode in hidden if mode.repair_hours > _INSTANT_HOURS]
    fastest_per_hour = max([sum(mode.rate_per_hour for mode in hidden), *repairs])
    panels = 2 + int(math.log(max(1.0, fastest_per_hour * longest_phase_hours), _PANEL_RATIO))
    ends = np.append(0.0, _PANEL_RATIO ** np.arange(1 - min(panels, _MAX_PANELS), 1))
    halves = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + halves * (_NODES + 1)).ravel(), (halves * _WEIGHTS).ravel()


def _times(edges: Array, fractions: Array) -> _Times:
    starts, lengths = edges[:-1, None], np.diff(edges)[:, None]
    return _Times(starts + lengths * fractions, starts + lengths / 2)


def _constant(down: float, up: float, rate_per_hour: float) -> _State:
    return _State(np.array(down), np.array(up), np.array(rate_per_hour))


def _both(a: _State, b: _State) -> _State:
    return _State(a.down + a.up * b.down, a.up * b.up, a.rate_per_hour + b.rate_per_hour)


def _block_state(block: Block, times: _Times) -> _State:
    modes = [*block.modes, *(mode for vote in block.votes for mode in vote.common)]
    state = reduce(_both, (_mode_state(mode, times) for mode in modes), _constant(0.0, 1.0, 0.0))
    return reduce(_both, (_vote_state(vote, times) for vote in block.votes), state)


def _mode_state(mode: Mode, times: _Times) -> _State:
    rate = mode.rate_per_hour * mode.own_share
    counted = rate if mode.counts_in_pfh else 0.0
    if mode.fixed_pfd is not None:
        down = mode.fixed_pfd * mode.own_share
        return _constant(down, 1 - down, counted)
    if mode.detected:
        odds = rate * mode.repair_hours
        return _constant(odds / (1 + odds), 1 / (1 + odds), counted)
    # Every interval starts with the repair of what the last test found. This is its periodic solution.
    fails = -math.expm1(-rate * mode.interval_hours)
    recovers = float(_working_after_repair(rate, mode.repair_hours, np.array(mode.interval_hours)))
    in_repair = fails / (fails + recovers) if fails else 0.0
    age = times.since_test(mode.interval_hours)
    repaired = _working_after_repair(rate, mode.repair_hours, age)
    return _State(
        (1 - in_repair) * -np.expm1(-rate * age) + in_repair * (1 - repaired),
        (1 - in_repair) * np.exp(-rate * age) + in_repair * repaired,
        np.array(counted),
    )


def _working_after_repair(rate_per_hour: float, repair_hours: float, age_hours: Array) -> Array:
    """μ · (exp(−λt) − exp(−μt)) / (μ − λ), in a form that also holds at μ = λ."""
    if repair_hours <= _INSTANT_HOURS:
        return np.exp(-rate_per_hour * age_hours)
    mu = 1 / repair_hours
    gap = abs(mu - rate_per_hour)
    rise = -np.expm1(-gap * age_hours) / gap if gap else age_hours
    working: Array = np.minimum(mu * rise * np.exp(-min(mu, rate_per_hour) * age_hours), 1.0)
    return working


def _vote_state(vote: Vote, times: _Times) -> _State:
    # exactly[j]: that j channels are down. onward[j]: the flow from there to j + 1.
    zero = np.array(0.0)
    exactly, onward = [np.array(1.0)] + [zero] * (vote.failures - 1), [zero] * vote.failures
    down, all_rates = zero, zero
    for channel in (_block_state(block, times) for block in vote.channels):
        down = down + exactly[-1] * channel.down
        all_rates = all_rates + channel.rate_per_hour
        onward = [
            (flow + here * channel.rate_per_hour) * channel.up + below * channel.down
            for flow, here, below in zip(onward, exactly, [zero, *onward[:-1]], strict=True)
        ]
        exactly = [
            here * channel.up + below * channel.down for here, below in zip(exactly, [zero, *exactly[:-1]], strict=True)
        ]
    up = sum(exactly, zero)
    # Where it has all but surely failed, the sum of the channels' rates is the upper bound.
    return _State(down, up, np.where(up > 1e-200, onward[-1] / np.maximum(up, 1e-200), all_rates))
