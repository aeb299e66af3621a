"""Finds the rows of a study's fault trees, which may point to each other across sheets."""

from functools import cached_property
from string import ascii_uppercase
from typing import NamedTuple

from lopa.trees.models import FAULT_TREE, CommonCauseGroup, FaultTreeRow, Purpose
from silapp.sheets.data import Record, SheetData


class Place(NamedTuple):
    sheet: SheetData
    record: Record

    @property
    def id(self) -> str:
        return str(self.record["id"])

    def qualified(self, name: str, home: SheetData) -> str:
        """As it is called when seen from the sheet `home`."""
        return name if self.sheet is home else f"{self.sheet.title}: {name}"


class Forest:
    """The fault trees as seen from one sheet. Others are read only when something points to them."""

    def __init__(self, home: SheetData) -> None:
        self.home = home
        self._own = _places([home])
        self._inputs: dict[str, dict[str, list[Record]]] = {}

    @cached_property
    def everything(self) -> dict[str, Place]:
        trees = [sheet for sheet in self.home.study.sheets if sheet.kind.key == FAULT_TREE]
        self.home.study.load(trees)
        return _places(trees)

    def find(self, record_id: str) -> Place:
        """A row or a common cause group."""
        return self._own.get(record_id) or self.everything[record_id]

    def inputs(self, place: Place) -> list[Place]:
        return self._under(place.sheet, place.id)

    def roots(self, sheet: SheetData) -> list[Place]:
        """The top event, and after it any subtrees."""
        return self._under(sheet, None)

    def target(self, place: Place) -> Place | None:
        """The row that it repeats or transfers to, if any."""
        if place.record["same_as_id"]:
            return self.find(place.record["same_as_id"])
        if place.record["tree_id"]:
            return next(iter(self.roots(self.home.study.sheet(place.record["tree_id"]))), None)
        return None

    def _under(self, sheet: SheetData, parent: str | None) -> list[Place]:
        if sheet.id not in self._inputs:
            self._inputs[sheet.id] = sheet.grouped(FaultTreeRow, "parent_id")
        return [Place(sheet, record) for record in self._inputs[sheet.id].get(parent, ())]  # type: ignore[arg-type]


def _places(sheets: list[SheetData]) -> dict[str, Place]:
    models = (FaultTreeRow, CommonCauseGroup)
    return {r["id"]: Place(sheet, r) for sheet in sheets for model in models for r in sheet.records(model)}


def purpose_of(sheet: SheetData) -> Record:
    return sheet.records(Purpose)[0]


def one_line(text: str) -> str:
    return " ".join(text.split())


def row_name(record: Record) -> str:
    return one_line(record["name"]) or f"#{record['number']}"


def letter(index: int) -> str:
    """What the rows of an event tree are called: A to Z, and then AA, AB and so on."""
    tens, ones = divmod(index, len(ascii_uppercase))
    return (letter(tens - 1) if tens else "") + ascii_uppercase[ones]
