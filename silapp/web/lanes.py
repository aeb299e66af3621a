"""The web server's threads, in lanes, so that a save never queues behind redraws or slow pages."""

import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any, TypeVar

from django.db import connection
from waitress.task import ThreadedTaskDispatcher

from silapp.web.assistants import Assistant

# Each live thread may get an assistant, which is a process.
_THREADS = {"saves": 6, "live": 2, "typing": 2, "pages": 6}
_PATHS = re.compile(
    r"(?P<saves>/healthz|/sheets/[^/]+/operation/)"
    r"|(?P<live>/sheets/[^/]+/changes/)"
    r"|(?P<typing>/sheets/[^/]+/(?:cursor|suggestions)/)"
)

# A request that has waited this long shows that the server is busy.
_LONG_WAIT_S = 0.1
# A save that takes longer is waiting for a lock, and gains nothing from having the interpreter to itself.
_RIGHT_OF_WAY_S = 0.1

T = TypeVar("T")


class _Thread(threading.local):
    arrived_at: float | None = None
    assistant: Assistant | None = None


_own = _Thread()


def arrival() -> float:
    """When this request had been received, on the monotonic clock. Under another server it is now."""
    return _own.arrived_at or time.monotonic()


def aside(work: Callable[..., T], *arguments: Any) -> T:
    """Does it in the assistant of a live thread, and on the spot in any other."""
    return _own.assistant.call(work, *arguments) if _own.assistant else work(*arguments)


class _RightOfWay:
    """Other requests begin between saves. A save must win the interpreter back after each of its queries."""

    def __init__(self) -> None:
        self._ended = threading.Condition()
        self._until: list[float] = []

    @contextmanager
    def taken(self) -> Iterator[None]:
        until = time.monotonic() + _RIGHT_OF_WAY_S
        with self._ended:
            self._until.append(until)
        try:
            yield
        finally:
            with self._ended:
                self._until.remove(until)
                self._ended.notify_all()

    def give(self) -> None:
        latest = time.monotonic() + _RIGHT_OF_WAY_S
        with self._ended:
            while (left := min(latest, max(self._until, default=0)) - time.monotonic()) > 0:
                self._ended.wait(left)


class Lanes:
    """Takes the place of waitress's dispatcher. A request that waits holds no thread and no database connection."""

    def __init__(self) -> None:
        self._right_of_way = _RightOfWay()
        self._lanes = {name: ThreadedTaskDispatcher() for name in _THREADS}
        for name, lane in self._lanes.items():
            lane.set_thread_count(_THREADS[name])

    def add_task(self, channel: Any) -> None:
        # A request that could not be parsed has no path.
        match = _PATHS.fullmatch(getattr(channel.requests[0], "path", ""))
        lane = (match and match.lastgroup) or "pages"
        self._lanes[lane].add_task(_Waiting(channel, lane, self._right_of_way))

    def shutdown(self) -> None:
        for lane in self._lanes.values():
            lane.shutdown()


@dataclass
class _Waiting:
    channel: Any
    lane: str
    right_of_way: _RightOfWay
    since: float = field(default_factory=time.monotonic)

    def service(self) -> None:
        _own.arrived_at = self.since
        if self.lane == "saves":
            with self.right_of_way.taken():
                self.channel.service()
            return
        if self.lane == "live" and time.monotonic() - self.since > _LONG_WAIT_S:
            _own.assistant = _own.assistant or Assistant()
            _own.assistant.start()
        self.right_of_way.give()
        # A page may hold a lock that a save needs, so it is not held up once it has begun.
        with connection.execute_wrapper(self._between_saves) if self.lane != "pages" else nullcontext():
            self.channel.service()

    def _between_saves(self, execute: Callable[..., T], *query: Any) -> T:
        result = execute(*query)
        self.right_of_way.give()
        return result

    def cancel(self) -> None:
        self.channel.cancel()
