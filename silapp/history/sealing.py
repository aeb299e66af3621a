"""Hashes of the history: a checksum in each entry, and a seal over a stretch that a revision carries."""

from django.db import connection

from silapp.studies.models import Study

# Both are part of the stored format: changing them would break every entry and seal made so far.
ENTRY_HASH = """sha256(convert_to(jsonb_build_array(
    id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US'), change, user_id, user_name, reason,
    action, subject, object_id, plant_id, study_id, sheet_id, row_id, before, after)::text, 'UTF8'))"""
CHECKSUM = f"sha256({ENTRY_HASH} || int8send(previous) || convert_to(only_column, 'UTF8'))"

_OF_STUDY = "(study_id = %(study)s OR (plant_id = %(plant)s AND study_id IS NULL))"
_OF_INSTALLATION = "plant_id IS NULL AND study_id IS NULL"

Seal = dict[str, int | str]


def seal(study: Study | None, after: int, until: int | None = None) -> Seal:
    """Covers the entries of the study and of its plant, or with no study those of users and logins.

    To seal a study with no `until`, hold the plant's lock, so that no earlier entry is still on its way.
    """
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT coalesce(max(id), %(after)s), count(*),
                encode(sha256(coalesce(string_agg({ENTRY_HASH}, '' ORDER BY id), '')), 'hex')
            FROM history_entry
            WHERE {_OF_STUDY if study else _OF_INSTALLATION} AND id > %(after)s AND id <= %(until)s""",
            {
                "study": study.id if study else None,
                "plant": study.plant_id if study else None,
                "after": after,
                "until": 2**63 - 1 if until is None else until,
            },
        )
        last, entries, sha256 = cursor.fetchone()
    return {"after": after, "until": last, "entries": entries, "sha256": sha256}
