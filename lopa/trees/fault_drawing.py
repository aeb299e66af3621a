"""A fault tree in the customary symbols, with transfer triangles between its parts."""

from typing import NamedTuple

from django.utils.translation import gettext

from lopa.trees.fault_analysis import Solved, analysis_of
from lopa.trees.models import GATES, FaultTreeRow
from lopa.trees.paging import Box, Node, Part, split
from lopa.trees.places import Place, one_line, row_name
from lopa.trees.shapes import fitted, outline, paragraph, tree_picture
from lopa.trees.wording import amount
from silapp.drawing.svg import Svg, element, joined, text
from silapp.sheets.data import SheetData

_COLUMN, _LEVEL = 128, 118
_WIDTH, _HEIGHT, _STRIP = 120, 64, 14
_STEM, _SYMBOL = 5, 32
_ROOM_FOR_TRIANGLE = 38

_OR = "M-16 32Q0 22 16 32Q17 10 0 0Q-17 10-16 32Z"
_CIRCLE = "M0 0A16 16 0 0 0 0 32A16 16 0 0 0 0 0Z"
_SYMBOLS = {
    "and": "M-16 32V16A16 16 0 0 1 16 16V32Z",
    "or": _OR,
    "atleast": "M-21 32Q0 22 21 32Q23 8 0 0Q-23 8-21 32Z",
    "xor": _OR + "M-16 36Q0 26 16 36",
    "not": "M0 0A4 4 0 0 0 0 8A4 4 0 0 0 0 0ZM0 8L15 32H-15Z",
    "basic": _CIRCLE,
    "undeveloped": "M0 0L24 16L0 32L-24 16Z",
    "house": "M0 0L16 12V32H-16V12Z",
    "transfer": "M0 0L20 32H-20Z",
    "unknown": "M-14 0H14V32H-14Z",
}


class Figure(NamedTuple):
    number: int
    comes_from: int | None
    svg: Svg


def parts_of(sheet: SheetData) -> list[Part]:
    solved = analysis_of(sheet).solved
    records = sheet.records(FaultTreeRow)
    nodes = {record["id"]: _node(Place(sheet, record), solved) for record in records}
    for record in records:
        if record["parent_id"]:
            nodes[record["parent_id"]].inputs.append(nodes[record["id"]])
    return split([nodes[record["id"]] for record in records if not record["parent_id"]])


def draw(part: Part, *, is_print: bool, has_links: bool) -> Figure:
    top = _ROOM_FOR_TRIANGLE if part.number > 1 else 1
    shapes = [_box(box, top, has_links) for box in part.boxes]
    if part.number > 1:
        x = _middle(part.boxes[0])
        shapes += [outline(f"M{x:g} {top}v{-_STEM}"), _symbol(x, 1, "transfer", str(part.number))]
    width = (max(box.column for box in part.boxes) + 1) * _COLUMN
    height = top + part.boxes[-1].level * _LEVEL + _HEIGHT + _STEM + _SYMBOL + 6
    label = gettext("Part %(number)s") % {"number": part.number}
    return Figure(part.number, part.comes_from, tree_picture(shapes, width, height, label, is_print=is_print))


def _node(place: Place, solved: Solved) -> Node:
    logic = solved.logic
    inputs, name = logic.forest.inputs(place), logic.names.get(place.id, "")
    origin = logic.places[name] if name and not inputs else place
    record = origin.record
    node = Node(
        row=place.id,
        text=one_line(place.record["text"]) or (name and logic.description(name)),
        name=name or row_name(record),
        value=_value(name, solved),
        symbol=record["kind"] or "basic",
    )
    if inputs and record["kind"] not in GATES:
        node.symbol, node.mark = "unknown", "?"
    elif origin.id != place.id and record["kind"] in GATES:
        node.symbol, node.repeats = "transfer", origin.id
    elif record["kind"] == "atleast":
        node.mark = f"{record['at_least'] or 'k'}/{len(inputs)}"
    elif record["group_id"] or place.record["group_id"]:
        node.mark = "β"
    return node


def _value(name: str, solved: Solved) -> str:
    value, is_frequency = solved.by_hand(name)
    if name == solved.top:
        return amount(solved.value, is_frequency)
    if value is None or name not in solved.logic.gates:
        return amount(value, is_frequency)
    return "" if solved.is_understated_by_hand else "≈" + amount(value, is_frequency)


def _middle(box: Box) -> float:
    return (box.column + 0.5) * _COLUMN


def _box(box: Box, top: int, has_link: bool) -> Svg:
    node, x, y = box.node, _middle(box), top + box.level * _LEVEL
    left, bottom = x - _WIDTH / 2, y + _HEIGHT
    words, value = node.text or node.name, node.value
    if node.is_continued:
        words, value = gettext("Further inputs of %(name)s") % {"name": node.name}, ""
    symbol, mark = ("transfer", str(box.leads_to)) if box.leads_to else (node.symbol, node.mark)
    name = "".join(fitted(node.name, _WIDTH - 10 - 5.6 * len(value), 1))
    shapes = joined(
        [
            _lines_to_inputs(box, x, bottom),
            outline(f"M{left:g} {bottom}h{_WIDTH}v{-_STRIP}h{-_WIDTH}Z", "#eee"),
            outline(f"M{left:g} {y}h{_WIDTH}v{_HEIGHT - _STRIP}h{-_WIDTH}Z", "#fff"),
            paragraph(x, y + (_HEIGHT - _STRIP) / 2, words, _WIDTH - 4, 4),
            text(left + 3, bottom - 3.5, name, "start"),
            text(left + _WIDTH - 3, bottom - 3.5, value, "end", is_bold=True),
            _symbol(x, bottom + _STEM, symbol, mark),
        ]
    )
    if not has_link:
        return shapes
    return element("a", element("title", f"{node.name} {node.text}"), shapes, href=f"#{node.row}", tabindex=-1)


def _lines_to_inputs(box: Box, x: float, bottom: int) -> Svg:
    if not box.below:
        return outline(f"M{x:g} {bottom}v{_STEM}")
    next_top = bottom - _HEIGHT + _LEVEL
    rail = next_top - 8
    drops = "".join(f"M{_middle(below):g} {rail}V{next_top}" for below in box.below)
    return outline(f"M{x:g} {bottom}V{rail}M{_middle(box.below[0]):g} {rail}H{_middle(box.below[-1]):g}{drops}")


def _symbol(x: float, y: float, symbol: str, mark: str) -> Svg:
    words = text(0, 27 if symbol == "transfer" else 20, mark, is_bold=True)
    attributes = {"class": f"symbol-{symbol}", "transform": f"translate({x:g} {y:g})"}
    return element("g", outline(_SYMBOLS[symbol], "#fff"), words, **attributes)
