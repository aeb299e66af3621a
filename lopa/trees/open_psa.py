"""A fault tree sheet from an Open-PSA file, and back."""

import re
from collections import deque

from django.utils.translation import gettext

from lopa.calc.trees.model import Event, FaultTree, Gate
from lopa.calc.trees.structure import Index, some
from lopa.trees import fault_analysis
from lopa.trees.models import CommonCauseGroup, FaultTreeRow, Purpose
from silapp.calc.messages import Message, Refusal
from silapp.sheets.data import SheetData
from silapp.sheets.operations import clean
from silapp.studies.models import Sheet
from silapp.web.wording import say

MAX_MB = 5
MAX_ROWS = 5000

# A gate below this depth starts a subtree of its own, so that the outline stays readable.
_DEEPEST = 12

# What an export calls a row that has no name.
_UNNAMED = re.compile(r"#[0-9.]+")


def fill(sheet: Sheet, content: bytes, file_name: str, top: str = "") -> None:
    """Call it inside a change, on a sheet without rows."""
    from lopa.calc.trees.mef_import import read_mef

    try:
        imported = read_mef(content)
    except Refusal as refusal:
        place = Message("{place}: {problem}", place=refusal.field, problem=refusal.message)
        raise Refusal(place if refusal.field else refusal.message, "file") from None
    if not top and len(imported.tops) > 1:
        message = Message(
            "The file has several top gates: {names}. Name one, and choose the file again.",
            names=some(list(imported.tops)),
        )
        raise Refusal(message, "top")
    left_out = store_tree(sheet, imported.tree.model_copy(update={"top": top or imported.tops[0]}))
    notes = [gettext("Imported from %(file)s.") % {"file": file_name}, *map(say, imported.warnings)]
    if left_out:
        notes.append(say(Message("Not under the top event, and so not imported: {names}.", names=some(left_out))))
    purpose = Purpose.objects.get(sheet=sheet)
    purpose.notes = " ".join([purpose.notes, *notes]).strip()
    purpose.save(update_fields=["notes"])


def store_tree(sheet: Sheet, tree: FaultTree) -> list[str]:
    """Makes a row for each use of a gate or event below the top. Returns the names of the rest."""
    assert tree.top is not None
    index = Index(tree)
    used = index.below([tree.top])
    if 1 + sum(len(gate.inputs) for gate in used.gates) > MAX_ROWS:
        message = Message(
            "The tree would take more than {limit} rows. Solve it with the command “silapp calc fault-tree”.",
            limit=MAX_ROWS,
        )
        raise Refusal(message, "file")
    rows = _outline(sheet, index, tree.top)
    defined = {name: row for name, row in rows if row.same_as is None}
    for position, cause in enumerate(used.common_causes, start=1):
        values = {"name": clean(cause.name), "beta": cause.beta, "text": clean(cause.label)}
        group = CommonCauseGroup.objects.create(sheet=sheet, position=position, **values)
        for member in defined.keys() & cause.members:
            defined[member].group = group
    FaultTreeRow.objects.bulk_create([row for _, row in rows], batch_size=500)
    return [name for name in (*index.gates, *index.events) if name not in defined]


def _outline(sheet: Sheet, index: Index, top: str) -> list[tuple[str, FaultTreeRow]]:
    """From the top down. A gate or event is written out where it is first met, and repeated after that."""
    rows: list[tuple[str, FaultTreeRow]] = []
    defined = {top: _row(index, top)}
    subtrees = deque([top])
    while subtrees:
        waiting: list[tuple[str, FaultTreeRow | None, int]] = [(subtrees.popleft(), None, 0)]
        while waiting:
            name, parent, depth = waiting.pop()
            is_here = parent is None or (name not in defined and (depth < _DEEPEST or name in index.events))
            if name not in defined:
                defined[name] = _row(index, name)
                subtrees += [] if is_here else [name]
            row = defined[name] if is_here else FaultTreeRow(same_as=defined[name])
            row.sheet, row.parent, row.position, row.number = sheet, parent, len(rows) + 1, str(len(rows) + 1)
            rows.append((name, row))
            if is_here and name in index.gates:
                waiting += [(below, row, depth + 1) for below in reversed(index.gates[name].inputs)]
    return rows


def _row(index: Index, name: str) -> FaultTreeRow:
    part: Gate | Event = index.gates.get(name) or index.events[name]
    row = FaultTreeRow(name="" if _UNNAMED.fullmatch(name) else clean(name), text=clean(part.label))
    if isinstance(part, Gate):
        row.kind, row.at_least = "or" if part.kind == "transfer" else part.kind, part.at_least
    else:
        row.kind = "" if part.kind == "basic" else part.kind
        row.probability = part.probability if part.state is None else float(part.state)
        row.per_year, row.frequency_class = part.frequency_per_year, part.frequency_class
        row.is_tested = part.periodically_tested
    return row


def export(sheet: SheetData) -> bytes:
    """With the values of linked rows written out, and with the trees that it transfers to."""
    from lopa.calc.trees.mef_export import write_mef

    solved = fault_analysis.analysis_of(sheet).solved
    if solved.problem is None:
        raise Refusal(solved.findings[0].message)
    tree = solved.problem.tree
    assert isinstance(tree, FaultTree)
    labelled = {
        key: [part.model_copy(update={"label": solved.logic.description(part.name)}) for part in getattr(tree, key)]
        for key in ("gates", "events", "common_causes")
    }
    return write_mef(tree.model_copy(update={"name": sheet.title, **labelled}))
