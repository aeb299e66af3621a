"""Calculates a snapshot again from its inputs, and tells where that gives other results than were frozen."""

import copy
import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from silapp.calc.messages import Message, Refusal
from silapp.calc.requirements import Requirement, needs_by_sif
from silapp.calc.working import as_json
from silapp.plants.models import Sif
from silapp.records import snapshots
from silapp.sheets.data import SheetData, StudyData

# Far above what differs between machines, and far below any digit that is printed.
RELATIVE_TOLERANCE = 1e-6
_NEGLIGIBLE = 1e-18

_OF_REQUIREMENT = ("outcome", "sil", "is_provisional", "figures")


@dataclass(frozen=True)
class Deviation:
    place: str
    name: str
    """The result's key in the snapshot."""
    frozen: Any
    today: Any


def deviations(study: StudyData) -> list[Deviation]:
    """Those of SIFs come first. It needs no database."""
    content = study.content
    today = [found for sheet in study.sheets for found in sheet.analysis.requirements]
    needs = {sif: as_json(found.need) for sif, found in needs_by_sif(today).items()}
    found = [
        Deviation(study.name_of(Sif, sif), name, old, new)
        for sif in sorted(content["needs"].keys() | needs.keys())
        for name, old, new in differing(content["needs"].get(sif), needs.get(sif), ("need",))
    ]
    for sheet in study.sheets:
        frozen = [Requirement.from_json(one) for one in content["requirements"] if one["sheet"] == sheet.id]
        found += _in_sheet(sheet, frozen)
    return found


def read_unchanged(snapshot: str) -> StudyData:
    """For a file that will bear the revision's number, and so must not show other results than it froze."""
    study = snapshots.read(json.loads(snapshot))
    if deviations(study):
        raise Refusal(
            Message("This version of silapp calculates other results than were frozen. Freeze a new revision.")
        )
    return study


def _in_sheet(sheet: SheetData, frozen: list[Requirement]) -> Iterator[Deviation]:
    old, new = _demands(frozen), _demands(sheet.analysis.requirements)
    for row, sif in dict.fromkeys([*old, *new]):
        for difference in differing(old.get((row, sif)), new.get((row, sif)), ("requirement",)):
            yield Deviation(_place(sheet, row), *difference)
    results = as_json(sheet.analysis.results)
    for key, value in sheet.head["results"].items():
        for difference in differing(value, results.get(key), () if key in sheet.numbers else (key,)):
            yield Deviation(_place(sheet, key), *difference)


def _demands(requirements: list[Requirement]) -> dict[tuple[str, str], list[Any]]:
    found: dict[tuple[str, str], list[Any]] = {}
    for one in requirements:
        found.setdefault((one.row, one.sif), []).append({key: as_json(getattr(one, key)) for key in _OF_REQUIREMENT})
    return found


def _place(sheet: SheetData, row: str) -> str:
    return f"{sheet.title}, {sheet.numbers[row]}" if row in sheet.numbers else sheet.title


def differing(frozen: Any, today: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, Any, Any]]:
    """The name and both values of each result that differs. One that only a later version has is no difference."""
    if isinstance(frozen, dict) and isinstance(today, dict):
        for key, value in frozen.items():
            yield from differing(value, today.get(key), (*path, key))
    elif isinstance(frozen, list) and isinstance(today, list) and len(frozen) == len(today):
        for index, (old, new) in enumerate(zip(frozen, today, strict=True), start=1):
            yield from differing(old, new, (*path, str(index)) if len(frozen) > 1 else path)
    elif not _is_same(frozen, today):
        yield ".".join(path), frozen, today


def _is_same(frozen: Any, today: Any) -> bool:
    if isinstance(frozen, int | float) and isinstance(today, int | float):
        return math.isclose(frozen, today, rel_tol=RELATIVE_TOLERANCE, abs_tol=_NEGLIGIBLE)
    return bool(frozen == today)


@dataclass(frozen=True)
class Recalculation:
    deviations: list[Deviation] = field(default_factory=list)
    as_stored: list[Message] = field(default_factory=list)
    """Slow work that was taken from the snapshot, and not done again."""
    failure: Refusal | None = None


def recalculate(content: dict[str, Any], *, with_slow_work: bool = False) -> Recalculation:
    """For data out of a file, which may come from any version or from nobody's."""
    try:
        study = snapshots.read(copy.deepcopy(content) if with_slow_work else content)
        as_stored = list(_redo(study, with_slow_work))
        return Recalculation(deviations(StudyData(study.content) if with_slow_work else study), as_stored)
    except Refusal as refusal:
        return Recalculation(failure=refusal)
    except (ArithmeticError, AssertionError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return Recalculation(failure=Refusal(Message("The embedded data is not a study that this version can read.")))


def _redo(study: StudyData, is_wanted: bool) -> Iterator[Message]:
    for sheet in study.sheets:
        for work in sheet.kind.stored_work(sheet):
            if is_wanted and work.redo:
                work.redo()
            else:
                yield Message("{work} in {sheet}", work=work.label, sheet=sheet.title)
