"""Runs a large analysis in a process of its own.

A single operation of the diagram library cannot be interrupted, but its process can be ended.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from lopa.calc.trees.limits import FULL, QUICK, Limits, TooLarge, out_of_time
from silapp.calc.messages import Message, Refusal

T = TypeVar("T")


def run_to_the_limit(analysis: Callable[..., T], *args: Any, limits: Limits = FULL, **options: Any) -> T:
    """For jobs and the command. Most trees are quick, and are spared the start of a process."""
    with suppress(TooLarge):
        return analysis(*args, limits=QUICK, **options)
    return run_isolated(analysis, *args, limits=limits, **options)


def run_isolated(analysis: Callable[..., T], *args: Any, limits: Limits, **options: Any) -> T:
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((analysis, args, {**options, "limits": limits})),
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            timeout=limits.seconds,
        )
    except subprocess.TimeoutExpired:
        raise out_of_time(limits) from None
    if done.returncode:
        raise TooLarge(
            Message(
                "The analysis ended early, with status {status}. The computer may have run out of memory.",
                status=done.returncode,
            )
        )
    answer = pickle.loads(done.stdout)
    if isinstance(answer, Refusal):
        raise answer
    return cast(T, answer)


def _serve() -> None:
    analysis, args, options = pickle.load(sys.stdin.buffer)
    try:
        answer = analysis(*args, **options)
    except Refusal as refusal:
        answer = refusal
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
