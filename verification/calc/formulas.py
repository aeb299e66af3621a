"""The approximations: IEC 61508-6 Annex B, and Jansen's formula.

For like channels, with k = N − M + 1, the code gives Annex B term for term:

    PFD = N!/(M−1)! · L^k · t(1)…t(k) + βD·λDD·MTTR + β·λDU·(T/2 + MRT)
    PFH = N!/(M−1)! · L^(k−1) · (1−β)·λDU · t(1)…t(k−1) + β·λDU

N!/(M−1)! counts the orders in which k channels can fail. Summing over those orders, in place of
counting them, extends the formulas to unlike channels and to groups within groups.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from verification.calc.design import Design, Device, Group, walk
from verification.calc.failure_logic import Block, Mode, Vote

LINEAR_LIMIT = 0.1
"""The formulas take 1 − exp(−λt) for λt, which stops being fair at about this λt."""


@dataclass(frozen=True)
class Figures:
    pfd_avg: float
    pfh_per_hour: float


def iec_figures(block: Block) -> Figures:
    """The PFD is not capped at 1 here, so that the caller can tell that the formula has failed."""
    votes = [_vote_figures(vote) for vote in block.votes]
    modes = [*block.modes, *(mode for vote in block.votes for mode in vote.common)]
    return Figures(
        sum(mode.linear_pfd for mode in modes) + sum(vote.pfd_avg for vote in votes),
        _pfh(modes) + sum(vote.pfh_per_hour for vote in votes),
    )


def down_term(channel: Block, position: int) -> float:
    """L · t(i) of a channel that is the i-th to fail."""
    rated = [mode for mode in channel.modes if mode.fixed_pfd is None]
    total = sum(mode.rate_per_hour for mode in rated)
    # Annex B weighs t(i) by the full rates, and takes the common cause out of their sum.
    own = sum(mode.rate_per_hour * mode.own_share for mode in rated) / total if total else 0.0
    fixed = sum(_mode_term(m, position) * m.own_share for m in channel.modes if m.fixed_pfd is not None)
    return own * sum(_mode_term(mode, position) for mode in rated) + fixed


def largest_exposure(block: Block) -> tuple[float, str]:
    """The largest λ·T of any device or of any channel in a vote, and where it is."""
    by_tag: dict[str, float] = defaultdict(float)
    for mode in block.modes:
        by_tag[mode.tag] += _exposure(mode)
    found = [(exposure, tag) for tag, exposure in by_tag.items()]
    for vote in block.votes:
        found += [(sum(map(_exposure, channel.modes)), vote.name) for channel in vote.channels]
        found += [largest_exposure(Block(votes=channel.votes)) for channel in vote.channels]
    return max(found, default=(0.0, ""))


def jansen_pfd(design: Design) -> float | None:
    """Jansen's sum over the parts. None if a value is blank, or a group votes: he gives no rule for that."""
    if any(isinstance(part, Group) and len(part.channels) > 1 for part in walk(design.parts)):
        return None
    parts = [jansen_device_pfd(device) for device in design.devices]
    return None if None in parts or not parts else min(1.0, sum(filter(None, parts), 0.0))


def jansen_device_pfd(device: Device) -> float | None:
    """PFD = 0.5 · λDU · T / coverage. His level transmitter:

    >>> lt = Device(tag="LT-1", lambda_du_per_hour=6e-7, test_interval_hours=35040, test_coverage=0.95)
    >>> round(jansen_device_pfd(lt), 3)
    0.011
    """
    if device.pfd is not None:
        return device.pfd
    if device.lambda_du_per_hour is None or device.test_interval_hours is None or not device.test_coverage:
        return None
    return min(1.0, 0.5 * device.lambda_du_per_hour * device.test_interval_hours / device.test_coverage)


def _exposure(mode: Mode) -> float:
    return mode.rate_per_hour * (mode.interval_hours + mode.repair_hours) if mode.fixed_pfd is None else 0.0


def _pfh(modes: Iterable[Mode]) -> float:
    return sum((mode.rate_per_hour * mode.own_share for mode in modes if mode.counts_in_pfh), 0.0)


def _mode_term(mode: Mode, position: int) -> float:
    if mode.fixed_pfd is not None:
        # A vendor's PFD is as a rule the mean of one that grows between tests, and a product of means is too low.
        return 2 * mode.fixed_pfd / (position + 1)
    return mode.rate_per_hour * (mode.interval_hours / (position + 1) + mode.repair_hours)


def _vote_figures(vote: Vote) -> Figures:
    """The independent failures of a vote."""
    terms, rates = zip(*(_channel_terms(channel, vote.failures) for channel in vote.channels), strict=True)
    # From each set of failed channels, as bits, to the sum over the orders in which they can have failed.
    failed, pfh = {0: 1.0}, 0.0
    for position in range(vote.failures):
        following: dict[int, float] = defaultdict(float)
        pfh = 0.0
        for bits, weight in failed.items():
            for i in (i for i in range(len(terms)) if not bits >> i & 1):
                following[bits | 1 << i] += weight * terms[i][position]
                pfh += weight * rates[i]
        failed = following
    # Far outside their range the formulas would have a group fail more often than its channels do.
    return Figures(min(1.0, sum(failed.values())), min(pfh, sum(rates)))


def _channel_terms(channel: Block, failures: int) -> tuple[list[float], float]:
    """A channel's term for each position in the order of failure, and its own failure rate."""
    inner = [(vote, _vote_figures(vote)) for vote in channel.votes]
    terms = [
        down_term(channel, position)
        + sum(figures.pfd_avg * _weight(position, _degree(vote)) for vote, figures in inner)
        + sum(_mode_term(mode, position) for vote in channel.votes for mode in vote.common)
        for position in range(1, failures + 1)
    ]
    inner_rate = sum(figures.pfh_per_hour + _pfh(vote.common) for vote, figures in inner)
    return terms, _pfh(channel.modes) + inner_rate


def _degree(vote: Vote) -> int:
    """The highest power of time in the vote's PFD."""
    return vote.failures * max((_degree(inner) for c in vote.channels for inner in c.votes), default=1)


def _weight(position: int, degree: int) -> float:
    """t(i) / t(1) for a PFD that grows as time to this power: 2/(i + 1) for a plain channel."""
    return (degree + 1) * ((position - 1) * degree + 1) / (position * (position * degree + 1))
