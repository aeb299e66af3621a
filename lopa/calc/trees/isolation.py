"""Runs a large analysis in a process of its own.

A single operation of the diagram library cannot be interrupted, but its process can be ended.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from lopa.calc.trees.limits import FULL, QUICK, Limits, TooLarge, out_of_time
from silapp.calc.messages import Message
from silapp.children import Child, Ended

T = TypeVar("T")


def run_to_the_limit(analysis: Callable[..., T], *args: Any, limits: Limits = FULL, **options: Any) -> T:
    """For jobs and the command. Most trees are quick, and are spared the start of a process."""
    with suppress(TooLarge):
        return analysis(*args, limits=QUICK, **options)
    return run_isolated(analysis, *args, limits=limits, **options)


def run_isolated(analysis: Callable[..., T], *args: Any, limits: Limits, **options: Any) -> T:
    child = Child(has_own_group=False)
    try:
        return child.call(limits.seconds, partial(analysis, *args, limits=limits, **options))
    except Ended as ended:
        if ended.is_late:
            raise out_of_time(limits) from None
        raise TooLarge(
            Message(
                "The analysis ended early, with status {status}. The computer may have run out of memory.",
                status=ended.status,
            )
        ) from None
    finally:
        child.end()
