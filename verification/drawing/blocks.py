"""The reliability block diagram: parts in series side by side, and the channels of a vote above each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from silapp.drawing.svg import INK, QUIET, RULE, WASH, Svg, box, line, picture, text
from silapp.web.wording import say
from verification.calc.design import Design, Device, Group, Part, Subsystem, children

_BOX_HEIGHT, _GAP, _VOTE_WIDTH, _CAPTION = 38.0, 18.0, 46.0, 18.0
_LEAST_WIDTH, _LETTER_WIDTH, _MOST_LETTERS = 84.0, 6.4, 26
_LINE_WIDTH, _HEADING = 1300.0, 26.0


@dataclass(frozen=True)
class _Block:
    """A part with its size. Wires enter and leave at half its height."""

    part: Part
    lines: tuple[str, str]
    inner: tuple["_Block", ...]
    width: float
    height: float


def block_diagram(design: Design, type_names: dict[str, str]) -> Svg:
    """`type_names` is by tag."""
    elements: list[Svg] = []
    width = top = 0.0
    rows = _wrapped([(s, _measure(part, type_names)) for s, parts in design.subsystems.items() for part in parts])
    for index, row in enumerate(rows):
        height = max(block.height for _subsystem, block in row) + _HEADING + _GAP / 2
        elements += _row(row, top, height, continues=index + 1 < len(rows))
        width, top = max(width, _row_width(row)), top + height + _GAP / 2
    tags = [device.tag for device in design.devices]
    return picture(width + _GAP, top, _("Block diagram of %(tags)s") % {"tags": ", ".join(tags)}, elements)


def _measure(part: Part, type_names: dict[str, str]) -> _Block:
    inner = tuple(_measure(child, type_names) for child in children(part))
    if not inner:
        first, second = (part.tag, type_names.get(part.tag, "")) if isinstance(part, Device) else ("?", "")
        lines = _short(first), _short(second)
        letters = max(1.3 * len(lines[0]), len(lines[1]))
        return _Block(part, lines, (), max(_LEAST_WIDTH, letters * _LETTER_WIDTH + 10), _BOX_HEIGHT)
    if not isinstance(part, Group):
        width = sum(block.width + _GAP for block in inner) - _GAP
        return _Block(part, ("", ""), inner, width, max(block.height for block in inner))
    beta = f"β {say(part.beta)}" if part.beta is not None and part.spare else ""
    caption = ", ".join(filter(None, [_short(part.name), beta]))
    width = max(max(block.width for block in inner) + 3 * _GAP + _VOTE_WIDTH, len(caption) * _LETTER_WIDTH)
    height = sum(block.height + _GAP / 2 for block in inner) - _GAP / 2 + 2 * _CAPTION * bool(caption)
    return _Block(part, (part.voting, caption), inner, width, height)


def _short(label: str) -> str:
    return Truncator(label).chars(_MOST_LETTERS)


_Row = list[tuple[Subsystem, _Block]]


def _row_width(row: _Row) -> float:
    return sum(block.width + 2 * _GAP for _subsystem, block in row)


def _wrapped(blocks: _Row) -> list[_Row]:
    rows: list[_Row] = []
    for entry in blocks:
        if not rows or _row_width([*rows[-1], entry]) > _LINE_WIDTH:
            rows.append([])
        rows[-1].append(entry)
    return rows


def _row(row: _Row, top: float, height: float, *, continues: bool) -> Iterator[Svg]:
    x, wire, before = 0.0, top + (_HEADING + height - _GAP / 2) / 2, None
    for subsystem, block in row:
        yield box(x, top, block.width + 2 * _GAP + 1, height, fill=WASH)
        if subsystem is not before:
            yield text(x + 8, top + 16, say(subsystem.label), "start", is_bold=True, fill=QUIET)
            yield line((x, top), (x, top + height), stroke=RULE, stroke_width=2)
        yield line((x - 1, wire), (x + _GAP, wire))
        yield from _draw(block, x + _GAP, wire)
        x, before = x + block.width + 2 * _GAP, subsystem
        yield line((x - _GAP, wire), (x + 1, wire))
    if continues:
        yield text(x + 3, wire + 4, "…", "start")


def _draw(block: _Block, left: float, wire: float) -> Iterator[Svg]:
    if not block.inner:
        yield from _box(left, wire, block.width, *block.lines)
    elif isinstance(block.part, Group):
        yield from _vote(block, left, wire)
    else:
        for index, inner in enumerate(block.inner):
            if index:
                yield line((left - _GAP, wire), (left, wire))
            yield from _draw(inner, left, wire)
            left += inner.width + _GAP


def _vote(block: _Block, left: float, wire: float) -> Iterator[Svg]:
    voting, caption = block.lines
    top, vote = wire - block.height / 2, left + block.width - _VOTE_WIDTH
    if caption:
        yield text(left + block.width / 2, top + 11, caption, font_size=11, fill=QUIET)
        top += _CAPTION
    for channel in block.inner:
        y, bus = top + channel.height / 2, vote - _GAP
        yield line((left, wire), (left, y), (left + _GAP, y))
        yield from _draw(channel, left + _GAP, y)
        yield line((left + _GAP + channel.width, y), (bus, y), (bus, wire), (vote, wire))
        top += channel.height + _GAP / 2
    yield box(vote, wire - 12, _VOTE_WIDTH, 24, rx=12, fill=INK)
    yield text(vote + _VOTE_WIDTH / 2, wire + 4, voting, fill="#fff", is_bold=True)


def _box(left: float, wire: float, width: float, tag: str, kind: str) -> Iterator[Svg]:
    yield box(left, wire - _BOX_HEIGHT / 2, width, _BOX_HEIGHT, fill="#fff", stroke=INK)
    yield text(left + width / 2, wire + (-3 if kind else 4), tag, is_bold=True)
    yield text(left + width / 2, wire + 12, kind, font_size=11, fill=QUIET)
