"""Calls a function in another process, which leaves this one's interpreter free and can be stopped at a time limit."""

import faulthandler
import math
import os
import pickle
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from silapp.calc.messages import Refusal

T = TypeVar("T")


class Ended(Exception):
    """The process ended without an answer."""

    def __init__(self, status: int, *, is_late: bool) -> None:
        super().__init__(f"The process ended with status {status}")
        self.status, self.is_late = status, is_late


class Child:
    """For one thread at a time. Its process starts with the first call and stays, since libraries are slow to load."""

    def __init__(self, *, has_own_group: bool = True) -> None:
        """In a group of its own, Ctrl+C does not reach it, and the processes that it starts are ended with it."""
        self._has_own_group = has_own_group and sys.platform != "win32"
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def call(self, seconds: float, work: Callable[..., T], *arguments: Any) -> T:
        """`work` is a module-level function. Its `Refusal` is raised here, and any other error as a `RuntimeError`."""
        question = pickle.dumps((seconds, work, arguments))
        if not self.is_running:
            self.end()
            self._process = self._start()
        process, started = cast(Any, self._process), time.monotonic()
        try:
            process.stdin.write(question)
            process.stdin.flush()
            result, error = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.end()
            raise Ended(process.returncode, is_late=time.monotonic() - started >= seconds) from None
        if error:
            raise error
        return cast(T, result)

    def end(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                if self._has_own_group:
                    os.killpg(process.pid, signal.SIGKILL)
                process.kill()

    def _start(self) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
            process_group=0 if self._has_own_group else None,
        )


def _answer(work: Callable[..., Any], arguments: tuple[Any, ...]) -> bytes:
    try:
        return pickle.dumps((work(*arguments), None))
    except Refusal as refusal:
        return pickle.dumps((None, refusal))
    except Exception:
        return pickle.dumps((None, RuntimeError(traceback.format_exc())))


def _serve() -> None:
    """Until the parent ends, which closes the input."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with open(os.devnull, "w") as nowhere, suppress(EOFError, BrokenPipeError):
        while True:
            seconds, work, arguments = pickle.load(sys.stdin.buffer)
            if seconds < math.inf:
                # Its timer ends the process also while a library holds the interpreter.
                faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
            answer = _answer(work, arguments)
            faulthandler.cancel_dump_traceback_later()
            answers.write(answer)
            answers.flush()


if __name__ == "__main__":
    _serve()
