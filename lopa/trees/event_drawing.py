"""An event tree as a ladder: no goes straight on, and yes steps down."""

from collections.abc import Iterator

from django.utils.translation import gettext

from lopa.trees.event_analysis import START, EventTreeAnalysis, Path, analysis_of
from lopa.trees.models import BranchPoint
from lopa.trees.places import one_line
from lopa.trees.shapes import outline, paragraph, tree_picture
from lopa.trees.wording import amount, answer
from silapp.drawing.svg import Svg, text
from silapp.sheets.data import SheetData

PATHS_PER_PAGE = 18

_PAGE, _RESULTS = 1024, 300
_COLUMN_WIDTHS = 64, 130
_HEAD, _ROW = 70, 23


def draw(sheet: SheetData, *, is_print: bool) -> Iterator[Svg]:
    """A picture for each page. Each begins at the initiating event, so that it can be read alone."""
    analysis = analysis_of(sheet)
    names = list(analysis.letters.values())
    narrowest, widest = _COLUMN_WIDTHS
    column = max(narrowest, min(widest, (_PAGE - _RESULTS) // max(len(names), 1)))
    for first in range(0, len(analysis.paths), PATHS_PER_PAGE):
        paths = analysis.paths[first : first + PATHS_PER_PAGE]
        height = _HEAD + _ROW * len(paths) + 12
        shapes = list(_head(sheet, analysis, column, height))
        for index, path in enumerate(paths):
            shapes += _branches(analysis, paths, index, column)
            shapes += _end(path, first + index + 1, column * len(names), _y(index))
        yield tree_picture(shapes, column * len(names) + _RESULTS, height, gettext("Event tree"), is_print=is_print)


def _y(index: int) -> int:
    return _HEAD + _ROW * (index + 1)


def _head(sheet: SheetData, analysis: EventTreeAnalysis, column: int, height: int) -> Iterator[Svg]:
    points, logic = sheet.records(BranchPoint), analysis.logic
    for index, point in enumerate(points):
        left = index * column + 0.5
        words = one_line(point["text"]) or logic.description(logic.names[point["id"]])
        yield outline(f"M{left + column:g} {_HEAD}V{height}", stroke="#ccc")
        yield outline(f"M{left:g} 0.5h{column}v{_HEAD}h{-column}Z", "#eee")
        yield text(left + column / 2, 13, analysis.letters[point["id"]], is_bold=True)
        yield paragraph(left + column / 2, 42, words, column - 6, 4)
    left = len(points) * column + 0.5
    yield outline(f"M{left:g} 0.5h{_RESULTS - 1}v{_HEAD}h{1 - _RESULTS}Z", "#eee")
    yield text(left + 30, _HEAD - 8, gettext("Outcome"), "start", is_bold=True)
    yield text(left + _RESULTS - 8, _HEAD - 8, gettext("Per year"), "end", is_bold=True)


def _branches(analysis: EventTreeAnalysis, paths: list[Path], index: int, column: int) -> Iterator[Svg]:
    """The line of one path, from where it leaves the paths above."""
    names, answers, y = list(analysis.letters.values()), paths[index].answers, _y(index)
    fork = _fork(names, paths[index - 1], paths[index]) if index else 0
    above = next((n for n in range(index) if _fork(names, paths[n], paths[index]) >= fork), index)
    yield outline(f"M{fork * column + 0.5:g} {_y(above)}V{y}H{len(names) * column}")
    for place, name in enumerate(names[fork:], start=fork):
        value = analysis.value_of(name)
        if name == START:
            words = amount(value, True)
        elif name in answers:
            chance = value if answers[name] or value is None else 1 - value
            words = f"{answer(answers[name])} {amount(chance)}"
        else:
            continue
        yield text(place * column + 5, y - 4, words, "start")


def _fork(names: list[str], one: Path, other: Path) -> int:
    return next(place for place, name in enumerate(names) if one.answers.get(name) != other.answers.get(name))


def _end(path: Path, number: int, left: int, y: int) -> list[Svg]:
    return [
        text(left + 6, y + 3.5, str(number), "start"),
        paragraph(left + 30, y, path.outcome or "?", _RESULTS - 95, 2, "start"),
        text(left + _RESULTS - 8, y + 3.5, amount(path.per_year), "end", is_bold=True),
    ]
