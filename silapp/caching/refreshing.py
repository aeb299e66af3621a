"""Calculates the summaries that are stale. Call it with the plant's turn, in a transaction."""

import json
import time
from collections.abc import Collection
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from silapp.caching import program
from silapp.caching.keys import TODAY, among, unseen_changes
from silapp.caching.models import Summary, Upkeep
from silapp.caching.parts import PARTS, Part, Sources, Stage, Work, parts_until, plain
from silapp.caching.staleness import resting_on
from silapp.plants.models import Plant

_AT_A_TIME = 50
_FEW = 20

# Stale summaries of the first part that has any.
_NEXT = f"""
    SELECT * FROM caching_summary WHERE plant_id = %(plant)s AND is_stale AND part = (
        SELECT wanted FROM unnest(%(parts)s::text[]) WITH ORDINALITY AS parts (wanted, place)
        WHERE EXISTS (SELECT FROM caching_summary WHERE plant_id = %(plant)s AND is_stale AND part = wanted)
        ORDER BY place LIMIT 1)
    ORDER BY study_id LIMIT {_AT_A_TIME}"""

_SETTLE = """
    WITH reads AS (SELECT json_array_elements_text(%(reads)s) AS key),
    gone AS (DELETE FROM caching_dependency WHERE summary_id = %(id)s AND key NOT IN (SELECT key FROM reads)),
    new AS (
        INSERT INTO caching_dependency (summary_id, key) SELECT %(id)s, key
        FROM (SELECT key FROM reads EXCEPT SELECT key FROM caching_dependency WHERE summary_id = %(id)s) missing)
    UPDATE caching_summary SET is_stale = false WHERE id = %(id)s"""


def refresh(plant: Plant, stage: Stage, deadline: float = float("inf")) -> int:
    """Returns how many are left at the deadline, which is by `time.monotonic`. A few are finished all the same."""
    _take_in_changes(plant)
    names, sources = [part.name for part in parts_until(stage)], Sources(plant)
    stale = Summary.objects.filter(plant_id=plant.id, is_stale=True, part__in=names)
    while waiting := list(Summary.objects.raw(_NEXT, {"plant": plant.id, "parts": names})):
        for summary in waiting:
            _calculate(PARTS[summary.part], Work(summary, sources))
            if time.monotonic() > deadline and (left := stale.count()) > _FEW:
                return left
    return 0


def _take_in_changes(plant: Plant) -> None:
    before = Upkeep.objects.filter(plant_id=plant.id).first()
    now = Upkeep(plant_id=plant.id, program=program.fingerprint(), day=timezone.localdate())
    # Written even if it is the same. A transaction that began before another's refresh then fails here.
    now.save()
    changes = unseen_changes(plant.id, takes=True)
    is_new = before is None or before.program != now.program
    if is_new:
        Summary.objects.filter(plant_id=plant.id).only("id").delete()
    elif before and before.day != now.day:
        changes.keys.add(among(plant.id, TODAY))
    for part in PARTS.values():
        if part.subjects and is_new:
            part.enrol(plant.id, part.subjects(plant.id))
        elif part.subjects:
            subjects = part.subjects(plant.id)
            if changed := changes.came_or_went[subjects.model._meta.label_lower]:
                _forget(part.summaries.filter(subject__in=changed).exclude(subject__in=subjects.values("id")))
                part.enrol(plant.id, subjects.filter(id__in=changed))
    _mark_stale(changes.keys)


def _forget(summaries: QuerySet[Summary]) -> None:
    for summary in summaries:
        _mark_stale(_keys_of(summary) | set(PARTS[summary.part].offers(summary)))
        summary.delete()


def _keys_of(summary: Summary) -> set[str]:
    return {among(owner, summary.part) for owner in (summary.subject, summary.study_id) if owner}


def _mark_stale(keys: Collection[str]) -> None:
    if keys:
        resting_on(keys).filter(is_stale=False).update(is_stale=True)


def _calculate(part: Part, work: Work) -> None:
    summary = work.summary
    old_study, old_keys = summary.study_id, _keys_of(summary)
    kept = part.calculate(work)
    new: dict[str, Any] = {"brief": plain(kept.brief), "detail": plain(kept.detail), "study_id": summary.study_id}
    if new["brief"] != summary.brief or old_study != summary.study_id:
        work.changes |= old_keys | _keys_of(summary)
    elif new["detail"] != summary.detail:
        work.changes.add(among(summary.subject, part.name))
    else:
        new = {}
    if new:
        Summary.objects.filter(id=summary.id).update(**new)
    with connection.cursor() as cursor:
        cursor.execute(_SETTLE, {"id": summary.id, "reads": json.dumps(list(work.all_reads))})
    _mark_stale(work.changes)
