"""A method's table as pages, protocols and the history show it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from django.utils.translation import gettext as _

from lopa.calc.layers import Route
from lopa.calc.layouts import DETAILED
from lopa.calc.risk_graph import HARMS
from lopa.calc.tables import Axis, Layout, Place
from silapp.calc.calibration import Basis, Calibration
from silapp.calc.messages import Message
from silapp.plants.calibration_display import BASIS_SIGNS
from silapp.web.wording import decimal_sign, say

ROUTE_LABELS = {
    Route.MATRIX: Message("The matrix, raised until the accident frequency is tolerable"),
    Route.NUMERIC: Message("The numeric route, with its required PFD"),
}


@dataclass(frozen=True)
class CellView:
    text: str
    tone: str
    basis: Basis | None = None
    is_marked: bool = False
    note: str = ""

    @property
    def sign(self) -> str:
        return BASIS_SIGNS[self.basis] if self.basis else ""


@dataclass(frozen=True)
class TableView:
    title: Message
    headings: list[list[tuple[str, int]]]
    """A line of labels for each axis that runs across, with the columns that each spans."""
    rows: list[tuple[str, list[Any]]]
    """The worst first, as matrices are drawn."""
    layout: Layout | None = None
    descriptions: list[tuple[str, str]] = field(default_factory=list)
    facts: list[tuple[str, str]] = field(default_factory=list)

    @property
    def cells(self) -> list[Any]:
        return [cell for _label, row in self.rows for cell in row]

    @cached_property
    def is_as_printed(self) -> bool:
        return all(cell.basis is Basis.PRINTED for cell in self.cells)

    @property
    def bases(self) -> list[tuple[str, Message]]:
        used = {cell.basis for cell in self.cells}
        return [(sign, basis.label) for basis, sign in BASIS_SIGNS.items() if basis in used]


def arranged(title: Message, axes: list[Axis], row_axes: int, cell: Callable[[Place], Any], **more: Any) -> TableView:
    down, across = axes[:row_axes], axes[row_axes:]
    sizes = [len(axis) for axis in across]
    headings = [
        [(label.replace(".", decimal_sign()), prod(sizes[depth + 1 :])) for label in axis] * prod(sizes[:depth])
        for depth, axis in enumerate(across)
    ]
    rows = [
        (
            " ".join(axis[at] for axis, at in zip(down, row, strict=True)),
            [cell((*row, *column)) for column in product(*map(range, sizes))],
        )
        for row in product(*(range(len(axis)) for axis in down))
    ]
    return TableView(title, headings, rows[::-1], **more)


def table_view(layout: Layout, calibration: Calibration, marks: Mapping[Place, str] | None = None) -> TableView | None:
    """`marks` are the cells that were read, each with a note. None if the calibration lacks the table."""
    table, marked = layout.stored(calibration), marks or {}
    if table is None:
        return None

    def cell(place: Place) -> CellView:
        found = table.cell(place)
        tone = layout.symbols[found.value].tone
        return CellView(found.value.replace("-", "–"), tone, found.basis, place in marked, marked.get(place, ""))

    if layout is DETAILED:
        facts = [
            (_("The route that governs"), say(ROUTE_LABELS[Route(table.settings["route"])])),
            (_("Lowest consequence class that can kill"), f"K{table.settings['fatal_from_class']}"),
        ]
    else:
        facts = [(say(label), say(limit)) for label, limit in zip(layout.limit_labels, table.limits, strict=True)]
    descriptions = [(description_label(key), say(table.descriptions[key])) for key in layout.start.descriptions]
    axes = layout.axes(calibration, table)
    return arranged(layout.title, axes, layout.row_axes, cell, layout=layout, descriptions=descriptions, facts=facts)


def description_label(key: str) -> str:
    harm, _space, severity = key.partition(" ")
    return f"{say(HARMS[harm])} {severity}" if harm in HARMS else key


def in_words(layout: Layout, calibration: Calibration) -> list[str]:
    view, table = table_view(layout, calibration), layout.stored(calibration)
    if view is None or table is None:
        return []
    lines = [f"{label}: {' '.join(cell.text + cell.sign for cell in row)}" for label, row in view.rows]
    lines += [f"{label}: {value}" for label, value in view.facts]
    lines += [f"{description_label(key)}: {' / '.join(text.values())}" for key, text in table.descriptions.items()]
    if layout is DETAILED:
        lines += [f"{say(label)}: {say(limit)}" for label, limit in zip(layout.limit_labels, table.limits, strict=True)]
    return [f"{say(layout.title)}, {line}" for line in lines]
