"""Cheap answers to "has anything changed?", read from the newest history entries."""

import uuid

from django.db import connection

from silapp import __version__


def study_versions(plant_id: uuid.UUID, study_id: uuid.UUID | None = None) -> dict[uuid.UUID, str]:
    """For each study, a text that changes with the study and with the plant's registers."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT study.id,
                (SELECT max(id) FROM history_entry WHERE study_id = study.id),
                (SELECT max(id) FROM history_entry WHERE plant_id = %(plant)s AND study_id IS NULL)
            FROM studies_study study
            WHERE plant_id = %(plant)s AND (%(study)s::uuid IS NULL OR id = %(study)s) ORDER BY code""",
            {"plant": plant_id, "study": study_id},
        )
        return {study: f"{__version__}-{own}-{plant}" for study, own, plant in cursor.fetchall()}


def plant_version(plant_id: uuid.UUID) -> str:
    """Changes with anything in the plant."""
    return uuid.uuid5(plant_id, " ".join(study_versions(plant_id).values())).hex
