"""How long pages of a study's history take, at a thousand entries and at a million."""

import statistics
import time
from typing import Any

from benchmarks import _site

ENTRIES = 1_000_000

# Edits of the sheet's comments, half a minute apart. Written straight into the table, since a million saves take hours.
_FILL = """
    INSERT INTO history_entry (
        at, change, user_id, user_name, reason, action, subject, object_id, plant_id, study_id, sheet_id, row_id,
        before, after, only_column, previous, checksum)
    SELECT now() + n * interval '30 seconds', gen_random_uuid(), %(user)s, 'bench', '', 'update', subject, object_id,
        plant_id, study_id, sheet_id, row_id,
        after || jsonb_build_object('comment', 'Edit ' || n - 1), after || jsonb_build_object('comment', 'Edit ' || n),
        'comment', 0, sha256('')
    FROM generate_series(%(first)s, %(last)s) n JOIN (
        SELECT *, row_number() OVER () - 1 AS place FROM history_entry
        WHERE subject = 'hazop.scenario' AND action = 'insert') made ON place = n %% %(rows)s
    ORDER BY n"""


def run() -> dict[str, Any]:
    _site.open_scratch_database()
    from django.db import connection

    study, user = _site.new_study()
    rows, results = 200, {}
    sheet = _site.filled_node(study, rows)
    with _site.served() as port, connection.cursor() as cursor:
        for name, first, last in (("thousand", 1, 1000), ("million", 1001, ENTRIES)):
            cursor.execute(_FILL, {"user": user.id, "first": first, "last": last, "rows": rows})
            cursor.execute("VACUUM ANALYZE history_entry")
            visitor = _site.Visitor(user, port)
            for page, path in _pages(study, sheet, user).items():
                results[f"{page}_{name}_ms"] = _median_ms(visitor, path)
    return {"entries": ENTRIES, **results}


def _pages(study: Any, sheet: Any, user: Any) -> dict[str, str]:
    from django.utils import timezone

    from hazop.models import Scenario

    history, row = f"/studies/{study.code}/history/", Scenario.objects.values_list("id", flat=True)[0]
    return {
        "newest": history,
        "oldest": f"{history}?before=1500",
        "person": f"{history}?person={user.id}",
        "rare_person": f"{history}?person=none",
        "first_day": f"{history}?until={timezone.localdate()}",
        "sheet": f"{history}?sheet={sheet.id}",
        "field": f"{history}?field=hazop.scenario:comment",
        "rare_field": f"{history}?field=hazop.scenario:likelihood",
        "row": f"/sheets/{sheet.id}/rows/{row}/history/",
        "last_changes": f"/sheets/{sheet.id}/rows/{row}/last-changes/?grid=scenarios",
    }


def _median_ms(visitor: _site.Visitor, path: str) -> int:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        visitor.ask(path)
        times.append(time.perf_counter() - start)
    return round(1000 * statistics.median(times))
