"""The latest drawing of each open page, and when each piece of it last changed.

Only a saving: a process that does not know a browser's version sends the whole sheet instead.
"""

import json
import threading
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

_PAGES_KEPT = 100
_VERSIONS_KEPT = 100

_Piece = tuple[str, str]


@dataclass(frozen=True)
class Drawn:
    grids: dict[str, dict[str, str]]
    """Each row as JSON, by its id. Python's collector would stop the whole server to walk through lists of cells."""
    parts: dict[str, str]
    """HTML for the elements with that `data-part`."""

    @cached_property
    def pieces(self) -> dict[_Piece, Any]:
        rows = {(key, row): content for key, rows in self.grids.items() for row, content in rows.items()}
        orders = {(key, "order"): list(rows) for key, rows in self.grids.items()}
        return {**rows, **orders, **{("", name): html for name, html in self.parts.items()}}


@dataclass(frozen=True)
class Latest:
    version: str = ""
    read_at: float = float("-inf")
    """On the monotonic clock. It shows all that was saved before then."""
    drawn: Drawn = field(default_factory=lambda: Drawn({}, {}))
    counts: dict[str, int] = field(default_factory=dict)
    """The number of the drawing, for this version and some before it."""
    changed_in: dict[_Piece, int] = field(default_factory=dict)

    def followed_by(self, version: str, read_at: float, drawn: Drawn) -> "Latest":
        count, before = self.counts.get(self.version, 0) + 1, self.drawn.pieces
        changed_in = {
            piece: self.changed_in[piece] if before.get(piece) == content else count
            for piece, content in drawn.pieces.items()
        }
        counts = {earlier: number for earlier, number in self.counts.items() if number > count - _VERSIONS_KEPT}
        return Latest(version, read_at, drawn, counts | {version: count}, changed_in)

    def since(self, version: str) -> dict[str, Any]:
        """What a browser with that version lacks."""
        if version == self.version:
            return {"version": version}
        known = self.counts.get(version, 0)
        grids = {
            key: {
                "order": list(rows) if self.changed_in[key, "order"] > known else None,
                "rows": [json.loads(content) for row, content in rows.items() if self.changed_in[key, row] > known],
            }
            for key, rows in self.drawn.grids.items()
        }
        parts = {name: html for name, html in self.drawn.parts.items() if self.changed_in["", name] > known}
        return {"version": self.version, "grids": grids, "parts": parts}


class Page:
    def __init__(self) -> None:
        self.latest = Latest()
        self.drawing = threading.Lock()


@lru_cache(_PAGES_KEPT)
def page(sheet_id: object, tab_key: str, language: str) -> Page:
    return Page()
