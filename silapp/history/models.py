from django.db import models
from django.db.models import Q

from silapp.history.tracking import Permanent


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

    class Meta:
        indexes = [
            models.Index("object_id", "id", name="entry_by_object"),
            models.Index("row_id", "id", name="entry_by_row", condition=Q(row_id__isnull=False)),
            models.Index("sheet_id", "id", name="entry_by_sheet", condition=Q(sheet_id__isnull=False)),
            models.Index("study_id", "id", name="entry_by_study", condition=Q(study_id__isnull=False)),
            models.Index("plant_id", "id", name="entry_by_plant", condition=Q(study_id__isnull=True)),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"
