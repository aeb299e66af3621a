"""A hash over a stretch of history, which a revision carries into its signed protocol."""

from django.db import connection

from silapp.studies.models import Study

_OF_STUDY = "(study_id = %(study)s OR (plant_id = %(plant)s AND study_id IS NULL))"

# Part of the stored format: changing it would break every seal made so far.
_ENTRY_HASH = """sha256(convert_to(jsonb_build_array(
    id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US'), change, user_id, user_name, reason,
    action, subject, object_id, plant_id, study_id, sheet_id, row_id, before, after)::text, 'UTF8'))"""


def seal(study: Study, after: int, until: int | None = None) -> dict[str, int | str]:
    """Covers the entries of the study and of its plant's registers. With no `until`, hold the plant's lock."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT coalesce(max(id), %(after)s), count(*),
                encode(sha256(coalesce(string_agg({_ENTRY_HASH}, '' ORDER BY id), '')), 'hex')
            FROM history_entry WHERE {_OF_STUDY} AND id > %(after)s AND id <= %(until)s""",
            {
                "study": study.id,
                "plant": study.plant_id,
                "after": after,
                "until": 2**63 - 1 if until is None else until,
            },
        )
        last, entries, sha256 = cursor.fetchone()
    return {"after": after, "until": last, "entries": entries, "sha256": sha256}
