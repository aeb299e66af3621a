"""Processes that take heavy work off a busy web server, where it would keep saves from the one interpreter."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from django.db import close_old_connections
from django.urls import reverse

from silapp.children import Child, Ended
from silapp.cli.setup import give_way, set_up_django

_BETWEEN_STARTS_S = 10
_LIMIT_S = 120

T = TypeVar("T")


class Assistant:
    """One thread's own. Until its process is ready, and whenever that fails, the thread does the work itself."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._is_starting, self._next_start_at = False, 0.0

    def start(self) -> None:
        if not (self._child or self._is_starting) and time.monotonic() > self._next_start_at:
            self._is_starting, self._next_start_at = True, time.monotonic() + _BETWEEN_STARTS_S
            threading.Thread(target=self._launch, daemon=True).start()

    def call(self, work: Callable[..., T], *arguments: Any) -> T:
        """`work` must be a module-level function that is safe to repeat. An error is met again, and raised, here."""
        if self._child and not self._child.is_running:
            self._child.end()
            self._child = None
        if self._child:
            with suppress(Ended, RuntimeError):
                answer: T = self._child.call(_LIMIT_S, _as_a_request, work, *arguments)
                return answer
        return work(*arguments)

    def _launch(self) -> None:
        child = Child()
        try:
            child.call(_LIMIT_S, give_way, 5)
            child.call(_LIMIT_S, _get_ready)
            self._child = child
        except (Ended, RuntimeError):
            child.end()
        finally:
            self._is_starting = False


def _get_ready() -> None:
    set_up_django()
    reverse("home")  # Loads every view now, while nobody waits.


def _as_a_request(work: Callable[..., T], *arguments: Any) -> T:
    close_old_connections()
    return work(*arguments)
