"""A calibration as pages and protocols show it."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from silapp.calc.calibration import Basis, Calibration, Matrix, matrix_name
from silapp.calc.messages import Message
from silapp.calc.sil import MATRIX_SYMBOLS
from silapp.plants.calibration_parts import PARTS
from silapp.web.wording import say

SCREENING_LABELS = {
    "low": pgettext_lazy("risk", "Low"),
    "medium": pgettext_lazy("risk", "Medium"),
    "high": pgettext_lazy("risk", "High"),
}
BASIS_SIGNS = {Basis.PRINTED: "■", Basis.PROTOCOL: "●", Basis.INFERRED: "○", Basis.UNCONFIRMED: "?", Basis.PLANT: "▲"}

Place = tuple[int | None, int | None]
"""K and S."""


@dataclass
class CellView:
    k: int
    s: int
    text: str
    tone: str
    basis: Basis
    is_marked: bool
    note: str = ""
    url: str = ""

    @property
    def sign(self) -> str:
        return BASIS_SIGNS[self.basis]


@dataclass(frozen=True)
class MatrixView:
    key: str
    title: Message
    rows: list[list[CellView]]
    """The most likely class first, as matrices are drawn."""

    @property
    def cells(self) -> list[CellView]:
        return [cell for row in self.rows for cell in row]


def sil_matrices(calibration: Calibration, marked: Place = (None, None)) -> list[MatrixView]:
    looks = {symbol: (symbol.replace("-", "–"), need.tone) for symbol, need in MATRIX_SYMBOLS.items()}
    return [
        MatrixView(str(index), matrix_name(index, len(calibration.matrices)), _rows(matrix, looks, marked))
        for index, matrix in enumerate(calibration.matrices)
    ]


def screening_matrix(calibration: Calibration, marked: Place = (None, None)) -> MatrixView:
    looks = {level: (str(label), level) for level, label in SCREENING_LABELS.items()}
    return MatrixView("screening", Message("Screening"), _rows(calibration.screening, looks, marked))


def _rows(matrix: Matrix, looks: dict[str, tuple[str, str]], marked: Place) -> list[list[CellView]]:
    return [
        [CellView(k, s, *looks[cell.value], cell.basis, (k, s) == marked) for k, cell in enumerate(row, start=1)]
        for s, row in reversed(list(enumerate(matrix, start=1)))
    ]


def class_descriptions(calibration: Calibration) -> list[list[tuple[str, str]]]:
    """For each consequence class, each category's key and description."""
    return [
        [(category.key, say(category.classes[index])) for category in calibration.categories]
        for index in range(calibration.consequence_classes)
    ]


def frequency_ranges(calibration: Calibration) -> list[tuple[str, str]]:
    """For each likelihood class, its description and its range per year."""
    ranges, lower = [], ""
    for likelihood in calibration.likelihoods:
        edge, is_included = likelihood.upper_per_year, likelihood.upper_included
        upper = "" if edge is None else f" {'≤' if is_included else '<'} {say(float(edge))}"
        ranges.append((say(likelihood.description), f"{lower}f{upper}"))
        lower = f"{say(float(edge or 0))} {'<' if is_included else '≤'} "
    return ranges


def in_words(calibration: Calibration) -> str:
    """One fact to a line, so that the history can show the lines that changed."""
    lines = [
        f"{category.letter} {say(category.name)} {number}: {' / '.join(description.values())}"
        for category in calibration.categories
        for number, description in enumerate(category.classes, start=1)
    ]
    lines += [f"S {n}: {text} ({span})" for n, (text, span) in enumerate(frequency_ranges(calibration), start=1)]
    for matrix in (screening_matrix(calibration), *sil_matrices(calibration)):
        lines += [f"{say(matrix.title)}, S {row[0].s}: {' '.join(c.text for c in row)}" for row in matrix.rows]
    lines += [
        f"{say(t.name)} (K {t.consequence_class or '–'}): {say(float(t.per_year))}" for t in calibration.tolerable
    ]
    limits = {"k": calibration.detailed_from_class, "sil": calibration.detailed_from_sil}
    lines.append(_("A detailed analysis is due from K %(k)s, from SIL %(sil)s, and at *.") % limits)
    lines += [line for part in PARTS.values() for line in part.in_words(calibration)]
    return "\n".join(lines)
