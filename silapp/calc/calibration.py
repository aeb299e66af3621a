"""A plant's risk calibration: its classes, matrices and tolerable frequencies."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from itertools import pairwise
from typing import Any

from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import at_least, at_most
from silapp.calc.sil import MATRIX_SYMBOLS, Need

MAX_CLASSES = 20
MAX_CATEGORIES = 8
MAX_MATRICES = 8

SCREENING_LEVELS = ("low", "medium", "high")

Wording = dict[str, str]
"""The same text in each language, by language code."""


class Basis(StrEnum):
    """Where a matrix cell comes from."""

    PRINTED = "printed"
    PROTOCOL = "protocol"
    INFERRED = "inferred"
    UNCONFIRMED = "unconfirmed"
    PLANT = "plant"

    @property
    def label(self) -> Message:
        return {
            Basis.PRINTED: Message("printed in the source"),
            Basis.PROTOCOL: Message("seen in a protocol"),
            Basis.INFERRED: Message("inferred"),
            Basis.UNCONFIRMED: Message("unconfirmed"),
            Basis.PLANT: Message("set by the plant"),
        }[self]


@dataclass(frozen=True)
class Cell:
    value: str
    basis: Basis


Matrix = tuple[tuple[Cell, ...], ...]
"""Indexed [likelihood class - 1][consequence class - 1]."""


@dataclass(frozen=True)
class Category:
    """A kind of harm, with a description of each consequence class."""

    key: str
    letter: str
    name: Wording
    classes: tuple[Wording, ...]


@dataclass(frozen=True)
class Likelihood:
    description: Wording
    upper_per_year: float | None
    """None for the most frequent class."""
    upper_included: bool = False


@dataclass(frozen=True)
class Tolerable:
    """A tolerable frequency, for one consequence class or for a group of people."""

    name: Wording
    per_year: float
    consequence_class: int | None = None


@dataclass(frozen=True)
class Calibration:
    categories: tuple[Category, ...]
    likelihoods: tuple[Likelihood, ...]
    matrices: tuple[Matrix, ...]
    """One for each count of barriers from none. Higher counts read the last."""
    screening: Matrix
    tolerable: tuple[Tolerable, ...]
    detailed_from_class: int
    detailed_from_sil: int
    parts: dict[str, Any] = field(default_factory=dict)
    """The tables of other methods, as JSON, under each method's own key."""

    @property
    def consequence_classes(self) -> int:
        return len(self.categories[0].classes)

    @property
    def scale(self) -> tuple[tuple[str, ...], int, int]:
        """Ratings keep their form between calibrations that have the same scale."""
        return tuple(c.key for c in self.categories), self.consequence_classes, len(self.likelihoods)

    def matrix_index(self, barriers: int) -> int:
        return min(barriers, len(self.matrices) - 1)

    def cell(self, consequence_class: int, likelihood: int, barriers: int) -> Cell:
        return self.matrices[self.matrix_index(barriers)][likelihood - 1][consequence_class - 1]

    def need(self, consequence_class: int, likelihood: int, barriers: int) -> Need:
        return MATRIX_SYMBOLS[self.cell(consequence_class, likelihood, barriers).value]

    def likelihood_class(self, per_year: float) -> int:
        for number, likelihood in enumerate(self.likelihoods, start=1):
            edge = likelihood.upper_per_year
            if edge is None or not at_least(per_year, edge):
                return number
            if likelihood.upper_included and at_most(per_year, edge):
                return number
        return len(self.likelihoods)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Calibration":
        return cls(
            categories=tuple(Category(**{**c, "classes": tuple(c["classes"])}) for c in data["categories"]),
            likelihoods=tuple(Likelihood(**likelihood) for likelihood in data["likelihoods"]),
            matrices=tuple(map(matrix_from_json, data["matrices"])),
            screening=matrix_from_json(data["screening"]),
            tolerable=tuple(Tolerable(**tolerable) for tolerable in data["tolerable"]),
            detailed_from_class=data["detailed_from_class"],
            detailed_from_sil=data["detailed_from_sil"],
            parts=data["parts"],
        )


def matrix_from_json(rows: list[list[dict[str, str]]]) -> Matrix:
    return tuple(tuple(Cell(cell["value"], Basis(cell["basis"])) for cell in row) for row in rows)


def in_language(wording: Wording, language: str) -> str:
    """The text in that language, or in whichever one was filled in."""
    return wording.get(language) or next(filter(None, wording.values()), "")


def matrix_name(index: int, count: int) -> Message:
    if count == 1:
        return Message("Any number of barriers")
    if index == 0:
        return Message("No barriers")
    if index == count - 1:
        return Message("{count} or more barriers", count=index)
    return Message("1 barrier") if index == 1 else Message("{count} barriers", count=index)


def check(calibration: Calibration) -> None:
    """Refuse a calibration under which a worse scenario could get a lower SIL."""
    ranks = {symbol: need.rank for symbol, need in MATRIX_SYMBOLS.items()}
    names = [matrix_name(index, len(calibration.matrices)) for index in range(len(calibration.matrices))]
    levels = {level: rank for rank, level in enumerate(SCREENING_LEVELS)}
    for name, matrix in zip(names, calibration.matrices, strict=True):
        check_rises(name, matrix, ranks)
    check_rises(Message("Screening"), calibration.screening, levels)
    for (fewer_name, fewer), (name, more) in pairwise(zip(names, calibration.matrices, strict=True)):
        for s, k in positions(more):
            if ranks[more[s][k].value] > ranks[fewer[s][k].value]:
                raise Refusal(
                    Message(
                        "K{k}/S{s} is higher in “{matrix}” than in “{other}”. A barrier cannot raise the SIL.",
                        k=k + 1,
                        s=s + 1,
                        matrix=name,
                        other=fewer_name,
                    )
                )
    _check_screening_covers_sil_area(calibration)
    _check_edges(calibration.likelihoods)


def positions(matrix: Matrix) -> list[tuple[int, int]]:
    return [(s, k) for s, row in enumerate(matrix) for k in range(len(row))]


def check_rises(name: Message, matrix: Matrix, ranks: Mapping[str, float]) -> None:
    for s, k in positions(matrix):
        for milder_s, milder_k in ((s - 1, k), (s, k - 1)):
            if min(milder_s, milder_k) < 0:
                continue
            if ranks[matrix[s][k].value] < ranks[matrix[milder_s][milder_k].value]:
                raise Refusal(
                    Message(
                        "In “{matrix}”, K{k}/S{s} is lower than K{milder_k}/S{milder_s}. "
                        "A matrix cannot fall as the risk rises.",
                        matrix=name,
                        k=k + 1,
                        s=s + 1,
                        milder_k=milder_k + 1,
                        milder_s=milder_s + 1,
                    )
                )


def _check_screening_covers_sil_area(calibration: Calibration) -> None:
    for s, k in positions(calibration.screening):
        if calibration.screening[s][k].value == "low" and calibration.matrices[0][s][k].value != "-":
            raise Refusal(
                Message(
                    "Screening calls K{k}/S{s} low, but with no barriers it needs a SIL. "
                    "Such an event would never reach the HAZOP.",
                    k=k + 1,
                    s=s + 1,
                )
            )


def _check_edges(likelihoods: tuple[Likelihood, ...]) -> None:
    previous = 0.0
    for number, likelihood in enumerate(likelihoods[:-1], start=1):
        edge = likelihood.upper_per_year
        if edge is None or edge <= previous:
            raise Refusal(
                Message(
                    "Likelihood class {number} needs an upper limit above {limit} a year.",
                    number=number,
                    limit=previous,
                )
            )
        previous = edge
