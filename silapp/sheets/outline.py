"""The order of an outline's rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any


def depth_first(records: Iterable[dict[str, Any]]) -> Iterator[tuple[dict[str, Any], int]]:
    """Each record with its depth, followed by those under it. Records in a loop are never reached."""
    under = defaultdict(list)
    for record in records:
        under[record["parent_id"]].append(record)
    waiting = [(record, 0) for record in reversed(under[None])]
    while waiting:
        record, depth = waiting.pop()
        yield record, depth
        waiting += [(child, depth + 1) for child in reversed(under[record["id"]])]
