"""Splits a fault tree into parts that each fit a page, and places the boxes of each."""

from collections import deque
from dataclasses import dataclass, field, replace

COLUMNS = 8
LEVELS = 4


@dataclass(eq=False)
class Node:
    row: str
    text: str
    name: str
    value: str
    symbol: str
    """The kind of a gate or an event, or "transfer"."""
    mark: str = ""
    """What stands in the symbol."""
    inputs: list["Node"] = field(default_factory=list)
    repeats: str = ""
    """The row of the gate that a transfer leads to, if it is in this tree."""
    is_continued: bool = False
    """It holds the inputs that had no room beside the earlier ones."""


@dataclass(eq=False)
class Box:
    node: Node
    level: int
    column: float = 0
    below: list["Box"] = field(default_factory=list)
    leads_to: int | None = None
    """The number of the part where its inputs are drawn, if not here."""


@dataclass
class Part:
    number: int
    comes_from: int | None
    boxes: list[Box]
    """Level by level, from the top."""


def split(roots: list[Node]) -> list[Part]:
    """Parts are numbered from 1. Every node is drawn with its inputs exactly once."""
    parts: list[Part] = []
    for root in roots:
        waiting: deque[tuple[Node, int | None]] = deque([(root, None)])
        while waiting:
            node, comes_from = waiting.popleft()
            parts.append(part := Part(len(parts) + 1, comes_from, _fill_page(node)))
            for box in part.boxes:
                if box.node.inputs and not box.below:
                    waiting.append((box.node, part.number))
                    box.leads_to = len(parts) + len(waiting)
    drawn_in = {b.node.row: p.number for p in parts for b in p.boxes if not (b.leads_to or b.node.is_continued)}
    for box in (box for part in parts for box in part.boxes if box.node.repeats):
        box.leads_to = drawn_in.get(box.node.repeats)
    return parts


def _fill_page(node: Node) -> list[Box]:
    if len(node.inputs) > COLUMNS:
        rest = replace(node, inputs=node.inputs[COLUMNS - 1 :], is_continued=True)
        node = replace(node, inputs=[*node.inputs[: COLUMNS - 1], rest])
    boxes, columns = [Box(node, 0)], 1
    for box in boxes:
        inputs = box.node.inputs
        fits = box.level + 1 < LEVELS and columns + len(inputs) - 1 <= COLUMNS
        if inputs and fits:
            box.below = [Box(below, box.level + 1) for below in inputs]
            boxes += box.below
            columns += len(inputs) - 1
    _place(boxes[0], 0)
    return boxes


def _place(box: Box, first_free: int) -> int:
    """Centres each gate over its inputs. Returns the next free column."""
    if not box.below:
        box.column = first_free
        return first_free + 1
    for below in box.below:
        first_free = _place(below, first_free)
    box.column = (box.below[0].column + box.below[-1].column) / 2
    return first_free
