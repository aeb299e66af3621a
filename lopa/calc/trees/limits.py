"""How much time and memory one analysis may use."""

import math
import time
from dataclasses import dataclass

from silapp.calc.messages import Message, Refusal

MAX_ITEMS = 100_000
MAX_INPUTS = 500_000


@dataclass(frozen=True)
class Limits:
    nodes: int
    """Decision diagram nodes, which is where the memory goes."""
    entangled_events: int
    """Events in one part that cannot be split. The diagram library recurses once for each."""
    seconds: float = math.inf
    steps: float = math.inf
    """A count of the work: roughly one for each operation on a diagram and each node read from it."""

    @property
    def is_repeatable(self) -> bool:
        """The same tree is always stopped or always solved, however busy the computer is."""
        return self.seconds == math.inf


QUICK = Limits(nodes=200_000, entangled_events=2_000, steps=100_000)
"""For a web request. It has no clock, since a revision must recalculate the same."""

FULL = Limits(nodes=1_500_000, entangled_events=10_000, seconds=60)
"""For a job or the command. Stays below 1 GB."""


class TooLarge(Refusal):
    """The analysis was stopped at a limit, and has no result."""


def out_of_time(limits: Limits) -> TooLarge:
    return TooLarge(
        Message(
            "The tree is too large: the analysis was stopped at the time limit of {seconds} s. "
            "Split it into smaller trees.",
            seconds=limits.seconds,
        )
    )


def out_of_memory(limits: Limits) -> TooLarge:
    return TooLarge(
        Message(
            "The tree is too large: the analysis was stopped at the memory limit of {nodes} decision "
            "diagram nodes. Split it into smaller trees.",
            nodes=limits.nodes,
        )
    )


class Budget:
    """The time and work that one analysis has used. Every long loop checks it."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.steps = 0
        self._deadline = time.monotonic() + limits.seconds

    def check(self, nodes_held: int = 0, steps: int = 1) -> None:
        self.steps += steps
        if nodes_held > self.limits.nodes:
            raise out_of_memory(self.limits)
        if self.steps > self.limits.steps:
            raise TooLarge(Message("The tree needs more than {steps} steps to solve.", steps=self.limits.steps))
        if time.monotonic() >= self._deadline:
            raise out_of_time(self.limits)
