"""The tables that these methods keep in a calibration. Each is a grid of symbols that rises along every axis."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field, replace
from itertools import pairwise, product
from typing import Any

from silapp.calc.calibration import Basis, Calibration, Cell, Wording
from silapp.calc.messages import Message, Refusal
from silapp.calc.sil import Need

Place = tuple[int, ...]
"""An index on each axis, from 0."""

Axis = tuple[str, ...]
"""Labels, the mildest first."""


@dataclass(frozen=True)
class Table:
    shape: tuple[int, ...]
    cells: tuple[Cell, ...]
    """The last axis runs fastest."""
    limits: tuple[float, ...] = ()
    """Between the classes of a quantity that is calculated rather than chosen."""
    descriptions: dict[str, Wording] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    def cell(self, place: Place) -> Cell:
        index = 0
        for size, at in zip(self.shape, place, strict=True):
            index = index * size + at
        return self.cells[index]

    def places(self) -> Iterator[Place]:
        return product(*map(range, self.shape))

    def stretched(self, shape: tuple[int, ...]) -> "Table":
        """At another size. The worst class stays the worst, and the rest round towards it."""
        if shape == self.shape:
            return self

        def cell(place: Place) -> Cell:
            old = tuple(-(-(at + 1) * was // size) - 1 for at, was, size in zip(place, self.shape, shape, strict=True))
            return Cell(self.cell(old).value, Basis.UNCONFIRMED)

        return replace(self, shape=shape, cells=tuple(map(cell, product(*map(range, shape)))))

    def to_json(self) -> dict[str, Any]:
        cells = [asdict(cell) for cell in self.cells]
        return {**asdict(self), "shape": list(self.shape), "cells": cells, "limits": list(self.limits)}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Table":
        cells = tuple(Cell(cell["value"], Basis(cell["basis"])) for cell in data["cells"])
        limits = tuple(map(float, data["limits"]))
        return cls(tuple(data["shape"]), cells, limits, data["descriptions"], data["settings"])


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """What a table means, which no plant can change."""

    key: str
    """Its key in `Calibration.parts`."""
    title: Message
    legend: Message
    symbols: dict[str, Need]
    """The mildest first."""
    axes: Callable[[Calibration, Table], list[Axis]]
    row_axes: int
    """How many of the axes run down the page."""
    start: Table
    """What a new calibration gets. A stored one is never read from here."""
    limit_labels: tuple[Message, ...] = ()
    limits_below: float = float("inf")

    def shape(self, calibration: Calibration) -> tuple[int, ...]:
        return tuple(map(len, self.axes(calibration, self.start)))

    def stored(self, calibration: Calibration) -> Table | None:
        """None if the calibration has no such table, or one made for other classes."""
        data = calibration.parts.get(self.key)
        return Table.from_json(data) if data and tuple(data["shape"]) == self.shape(calibration) else None

    def fitted(self, calibration: Calibration) -> Table:
        data = calibration.parts.get(self.key)
        return (Table.from_json(data) if data else self.start).stretched(self.shape(calibration))

    def name_of(self, calibration: Calibration, table: Table, place: Place) -> str:
        return "/".join(axis[at] for axis, at in zip(self.axes(calibration, table), place, strict=True))

    @property
    def absence(self) -> Message:
        return Message("“{table}” in the study's calibration (make a new version of it)", table=self.title)

    def check(self, calibration: Calibration, table: Table) -> None:
        """Refuse a table under which a worse scenario could get a lower SIL."""
        if not all(low < high for low, high in pairwise((0, *table.limits, self.limits_below))):
            raise Refusal(Message("Each limit must be above 0 and above the one before, and a probability below 1."))
        rank = list(self.symbols).index
        for place in table.places():
            for axis in (axis for axis, at in enumerate(place) if at):
                milder = (*place[:axis], place[axis] - 1, *place[axis + 1 :])
                if rank(table.cell(place).value) < rank(table.cell(milder).value):
                    raise Refusal(
                        Message(
                            "{cell} is lower than {milder}. A table cannot fall as the risk rises.",
                            cell=self.name_of(calibration, table, place),
                            milder=self.name_of(calibration, table, milder),
                        )
                    )


def cells_of(picture: str, basis: Basis) -> tuple[Cell, ...]:
    """From rows of symbols, the worst row on top."""
    return tuple(Cell(word, basis) for row in reversed(picture.strip().splitlines()) for word in row.split())


def numbered(letter: str, count: int) -> Axis:
    return tuple(f"{letter}{number}" for number in range(1, count + 1))
