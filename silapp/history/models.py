from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import Q

from silapp.history.tracking import Permanent, Tracked


class Entry(Permanent, models.Model):
    """One record changed, or one event. It has no foreign keys, since it outlives what it tells of."""

    class Action(models.TextChoices):
        INSERT = "insert"
        UPDATE = "update"
        DELETE = "delete"
        EVENT = "event"

    at = models.DateTimeField()
    change = models.UUIDField(db_index=True)
    user_id = models.UUIDField(null=True)
    user_name = models.TextField()
    reason = models.TextField()
    action = models.CharField(max_length=6, choices=Action)
    subject = models.TextField()
    """A model's label, or the name of an event."""
    object_id = models.UUIDField(null=True)
    plant_id = models.UUIDField(null=True)
    study_id = models.UUIDField(null=True)
    sheet_id = models.UUIDField(null=True)
    row_id = models.UUIDField(null=True)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    only_column = models.TextField(default="")
    """Set where an update changed just one, as most do, so that a filter by field need not read them all."""
    previous = models.BigIntegerField(default=0)
    """The newest entry that existed when this one was written, so that its loss shows."""
    checksum = models.BinaryField(default=b"")

    class Meta:
        indexes = [
            models.Index("object_id", "id", name="entry_by_object"),
            models.Index("row_id", "id", name="entry_by_row", condition=Q(row_id__isnull=False)),
            models.Index("sheet_id", "id", name="entry_by_sheet", condition=Q(sheet_id__isnull=False)),
            models.Index("study_id", "id", name="entry_by_study", condition=Q(study_id__isnull=False)),
            models.Index("plant_id", "id", name="entry_by_plant", condition=Q(study_id__isnull=True)),
            models.Index("study_id", "user_id", "id", name="entry_by_person"),
            models.Index("study_id", "subject", "only_column", "id", name="entry_by_column"),
            models.Index("at", name="entry_by_time"),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"

    @property
    def values(self) -> dict[str, Any]:
        """The record as the entry left it, or as it was when deleted."""
        return self.after or self.before or {}

    @property
    def model(self) -> type[Tracked] | None:
        """None for an event, and for a table that this version no longer has."""
        try:
            return apps.get_model(self.subject)
        except (LookupError, ValueError):
            return None

    def changed(self, column: str) -> bool:
        """Making or deleting a record changes only the columns that say something, as a zero does."""
        old, new = ((values or {}).get(column) for values in (self.before, self.after))
        is_blank = all(value is False or value in (None, "", [], {}) for value in (old, new))
        return bool(old != new and (self.action == Entry.Action.UPDATE or not is_blank))
