"""Calculates in a process of its own, which can be stopped at a time limit and leaves the web server free."""

import json
from queue import Empty, LifoQueue

from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import methods
from silapp.children import Child, Ended
from silapp.cli.calc import calculate

LIMIT_SECONDS = 30
MOST_CASES = 10_000
AT_A_TIME = 2
_WAIT_SECONDS = 2


class Busy(Exception):
    pass


_FREE: LifoQueue[Child] = LifoQueue()
for _ in range(AT_A_TIME):
    _FREE.put(Child())


def calculate_apart(method: str, content: bytes) -> str:
    """The result as JSON. Raises `Refusal`, or `Busy` if every calculator is at work."""
    try:
        calculator = _FREE.get(timeout=_WAIT_SECONDS)
    except Empty:
        raise Busy from None
    try:
        return calculator.call(LIMIT_SECONDS, _calculate, method, content)
    except Ended as ended:
        if not ended.is_late:
            raise
        late = Message("The calculation needs more than {limit} s. Run it with silapp calc.", limit=LIMIT_SECONDS)
        raise Refusal(late) from None
    finally:
        _FREE.put(calculator)


def _calculate(method: str, content: bytes) -> str:
    return json.dumps(calculate(methods()[method], content, MOST_CASES))
