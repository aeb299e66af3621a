"""What the trees' templates need beyond the analysis itself."""

from collections.abc import Iterable
from typing import Any

from django import template

from lopa.calc.trees.importance import Importance
from lopa.calc.trees.model import FaultTree
from lopa.trees import event_drawing, fault_drawing, places, purpose, wording
from lopa.trees.fault_analysis import Solved
from lopa.trees.logic import Logic
from lopa.trees.models import FAULT_TREE, FaultTreeRow, Purpose
from lopa.trees.solving import NEEDS_JOB
from silapp.calc.findings import Finding
from silapp.plants.models import Sif
from silapp.sheets.data import SheetData
from silapp.web.wording import say

# A sheet's page is drawn anew after every edit, so it shows only so much.
_PARTS_ON_THE_PAGE = 8
_NOTICES_ON_THE_PAGE = 5

register = template.Library()
register.filter("amount", wording.amount)


@register.simple_tag
def fault_figures(sheet: SheetData, is_print: bool = False, is_whole: bool = False) -> dict[str, Any]:
    parts = fault_drawing.parts_of(sheet)
    shown = parts if is_print or is_whole else parts[:_PARTS_ON_THE_PAGE]
    has_links = not (is_print or is_whole)
    return {
        "figures": [fault_drawing.draw(part, is_print=is_print, has_links=has_links) for part in shown],
        "count": len(parts),
        "is_cut": len(shown) < len(parts),
    }


@register.simple_tag
def event_figures(sheet: SheetData, is_print: bool = False) -> list[str]:
    return list(event_drawing.draw(sheet, is_print=is_print))


@register.filter
def tree_purpose(sheet: SheetData) -> dict[str, Any]:
    record, study = places.purpose_of(sheet), sheet.study
    trees = [other for other in study.sheets if other.kind.key == FAULT_TREE]
    study.load(trees)
    return {
        **record,
        "sif": study.name_of(Sif, record["sif_id"]),
        "rows": [f"{place.sheet.title} {place.record['number']}" for place in purpose.linked_rows(sheet)],
        "proposals": [tree for tree in trees if tree.records(Purpose)[0]["baseline_id"] == sheet.id],
    }


@register.filter
def notices(findings: list[Finding]) -> dict[str, Any]:
    """The open points to show above a tree."""
    found = [finding for finding in findings if finding.is_open]
    return {
        "shown": found[:_NOTICES_ON_THE_PAGE],
        "more": max(len(found) - _NOTICES_ON_THE_PAGE, 0),
        "unsolved": next((finding for finding in found if finding.code == NEEDS_JOB), None),
    }


@register.filter
def described(name: str, logic: Logic) -> str:
    return f"{name} {logic.description(name)}".strip()


@register.filter
def all_described(names: Iterable[str], logic: Logic) -> list[str]:
    return [described(name, logic) for name in names]


@register.filter
def top_value(solved: Solved) -> str:
    return wording.amount(solved.value, not solved.is_probability)


@register.filter
def with_unit(value: float | None, solved: Solved) -> str:
    """For a value in the unit of the top event."""
    return wording.amount(value, not solved.is_probability)


@register.filter
def definition(name: str, solved: Solved) -> str:
    """A gate's inputs, a group's beta or an event's value: what a proposal can change."""
    tree = solved.found.inputs if solved.found else FaultTree()
    for gate in (gate for gate in tree.gates if gate.name == name):
        kind = gate.at_least or FaultTreeRow.Kind(gate.kind).label
        return f"{kind} ({', '.join(gate.inputs)})"
    for group in (group for group in tree.common_causes if group.name == name):
        return f"β {wording.amount(group.beta)} ({', '.join(group.members)})"
    return wording.amount(*solved.by_hand(name))


@register.filter
def event_value(importance: Importance, solved: Solved) -> str:
    """As it enters the exact result: of a member of a common cause group, only the independent part."""
    return wording.amount(importance.value, solved.is_frequency.get(importance.event))


@register.filter
def per_cent(share: float | None) -> str:
    return "" if share is None else f"{say(float(f'{100 * share:.3g}'))}\u00a0%"


@register.filter
def grouped(count: int | None) -> str:
    return "?" if count is None else f"{count:,}".replace(",", "\u00a0")
