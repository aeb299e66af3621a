"""The formulas with their numbers filled in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from silapp.calc.messages import Message
from silapp.calc.working import Step
from verification.calc.design import Design
from verification.calc.failure_logic import Block, Mode, Vote
from verification.calc.formulas import down_term, iec_figures, jansen_device_pfd, jansen_pfd


def block_steps(name: Message, block: Block, with_pfh: bool) -> Iterator[Step]:
    """The working of one device, one common cause, or the independent failures of one vote."""
    figures = iec_figures(block)
    pfd, pfh = _vote_formulas(block.votes[0]) if block.votes else _mode_formulas(block.modes)
    yield Step(Message("PFDavg of {name}", name=name), pfd, min(1.0, figures.pfd_avg))
    if with_pfh:
        yield Step(Message("PFH of {name}", name=name), pfh, figures.pfh_per_hour, Message("per hour"))


def jansen_steps(design: Design) -> Iterator[Step]:
    if (total := jansen_pfd(design)) is None:
        return
    for device in (device for device in design.devices if device.pfd is None):
        formula = Message(
            "0.5 × {rate} × {interval} / {coverage}",
            rate=device.lambda_du_per_hour,
            interval=device.test_interval_hours,
            coverage=device.test_coverage,
        )
        yield Step(Message("PFD of {tag} by Jansen", tag=device.tag), formula, jansen_device_pfd(device))
    terms = Message("sum of {terms}", terms=[jansen_device_pfd(device) for device in design.devices])
    yield Step(Message("PFD by Jansen's formula, for comparison"), terms, total)


def _mode_formulas(modes: Sequence[Mode]) -> tuple[Message, Message]:
    rates = [_number(mode.rate_per_hour) for mode in modes if mode.counts_in_pfh]
    return _sum([_mode_formula(mode) for mode in modes]), _sum(rates or [_number(0.0)])


def _mode_formula(mode: Mode) -> Message:
    if mode.fixed_pfd is not None:
        return Message("{pfd} (fixed)", pfd=mode.fixed_pfd)
    if mode.detected:
        return Message("{a} × {b}", a=mode.rate_per_hour, b=mode.repair_hours)
    return Message(
        "{rate} × ({interval}/2 + {repair})",
        rate=mode.rate_per_hour,
        interval=mode.interval_hours,
        repair=mode.repair_hours,
    )


def _vote_formulas(vote: Vote) -> tuple[Message, Message]:
    count, first = len(vote.channels), vote.channels[0]
    if len({_untagged(channel) for channel in vote.channels}) > 1 or first.votes:
        orders = Message("sum over every order in which {k} of {n} channels fail", k=vote.failures, n=count)
        return orders, orders
    orders = _number(math.perm(count, vote.failures))
    terms = [_number(down_term(first, position)) for position in range(1, vote.failures + 1)]
    last = _number(iec_figures(first).pfh_per_hour)
    return (
        Message("N!/(M−1)! × Π L·t(i) = {numbers}", numbers=_product([orders, *terms])),
        Message("N!/(M−1)! × Π L·t(i) × (1−β)·λ = {numbers}", numbers=_product([orders, *terms[:-1], last])),
    )


def _untagged(block: Block) -> Block:
    return replace(block, modes=tuple(replace(mode, tag="") for mode in block.modes))


def _number(value: float) -> Message:
    return Message("{value}", value=value)


def _sum(terms: Sequence[Message]) -> Message:
    if len(terms) == 1:
        return terms[0]
    # By halves, so that a long sum does not nest deeply.
    half = len(terms) // 2
    return Message("{a} + {b}", a=_sum(terms[:half]), b=_sum(terms[half:]))


def _product(factors: Sequence[Message]) -> Message:
    return reduce(lambda a, b: Message("{a} × {b}", a=a, b=b), factors)
