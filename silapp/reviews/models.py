from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from silapp.history.tracking import Tracked
from silapp.plants.models import NAME_LENGTH, Equipment, Plant
from silapp.studies.models import Sheet, StudyContent


class Modification(Tracked):
    """A change to the plant. Only the parts of its studies that it touches are gone through again (Johansson 5.4.1)."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="modifications")
    number = models.PositiveIntegerField(_("number"))
    title = models.CharField(_("title"), max_length=NAME_LENGTH)
    description = models.TextField(_("description"), blank=True, help_text=_("What is changed, and why."))
    tags = models.TextField(
        _("other tags and names"),
        blank=True,
        help_text=_("One on each line: a SIF, a barrier, a device, or a tag that is only written in the sheets."),
    )
    recorded_at = models.DateTimeField(_("recorded"))
    """Only a review after this counts."""
    places = models.JSONField(_("rows to review"), default=list)
    """Each sheet and row that it has been found to touch, so that editing a row cannot take it off the list."""
    closed_by = models.CharField(_("closed by"), max_length=NAME_LENGTH, blank=True)
    closed_at = models.DateTimeField(_("closed"), null=True, blank=True)

    history_scope = ("plant", "plant_id")
    history_name = "title"

    class Meta:
        verbose_name = _("change to the plant")
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["plant", "number"], name="one_modification_per_number")]

    def __str__(self) -> str:
        return f"M{self.number} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("modification", args=[self.plant.code, self.number])

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        return "\n".join(place["label"] for place in value) if field == "places" else None


class TouchedEquipment(Tracked):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="+")
    modification = models.ForeignKey(
        Modification, models.CASCADE, related_name="touched", verbose_name=_("change to the plant")
    )
    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="+", verbose_name=_("equipment"))

    history_scope = ("plant", "plant_id")
    history_name = "equipment_id"

    class Meta:
        verbose_name = _("equipment in a change")
        constraints = [models.UniqueConstraint(fields=["modification", "equipment"], name="equipment_touched_once")]

    def __str__(self) -> str:
        return str(self.modification)

    def get_absolute_url(self) -> str:
        return self.modification.get_absolute_url()


class Review(StudyContent):
    """The latest time that someone went through a row, or a sheet that is one analysis, and let it stand."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="+")
    row = models.UUIDField(null=True)
    fingerprint = models.CharField(max_length=64)
    """Of what it said then."""
    reviewed_by = models.CharField(_("reviewed by"), max_length=NAME_LENGTH)
    reviewed_at = models.DateTimeField(_("reviewed"))
    note = models.TextField(_("note"), blank=True)

    history_scope = ("sheet", "sheet_id")
    history_row = "row"
    history_name = "sheet_id"
    history_restores = False

    class Meta:
        verbose_name = _("reviewed mark")
        constraints = [
            models.UniqueConstraint(fields=["sheet", "row"], nulls_distinct=False, name="one_review_per_row")
        ]

    def __str__(self) -> str:
        return str(self.sheet)

    def get_absolute_url(self) -> str:
        return reverse("review", args=[self.study.code])

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        return "" if field in ("row", "fingerprint") else None


class Revalidation(StudyContent):
    """One round of going through a whole study again. Completing it plans the next."""

    due = models.DateField(_("due"))
    interval_years = models.PositiveSmallIntegerField(
        _("years to the one after"), default=5, validators=[MinValueValidator(1), MaxValueValidator(25)]
    )
    started_at = models.DateTimeField(_("begun"), null=True, blank=True)
    """Only a review after this counts."""
    completed_by = models.CharField(_("completed by"), max_length=NAME_LENGTH, blank=True)
    completed_at = models.DateTimeField(_("completed"), null=True, blank=True)

    history_name = "due"
    history_restores = False

    class Meta:
        verbose_name = _("revalidation")
        ordering = ["completed_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["study"], condition=models.Q(completed_at=None), name="one_revalidation_open"
            )
        ]

    def __str__(self) -> str:
        return f"{self.study.code} {self.due}"

    def get_absolute_url(self) -> str:
        return reverse("review", args=[self.study.code])
