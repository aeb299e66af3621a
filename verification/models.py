from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from silapp.history.tracking import Tracked
from silapp.plants.devices import Device
from silapp.plants.models import NAME_LENGTH, Plant, Sif


class LogEntry(Tracked):
    """Something that happened to a SIF in operation."""

    class Kind(models.TextChoices):
        PROOF_TEST = "proof_test", _("Proof test")
        PARTIAL_STROKE = "partial_stroke", _("Partial stroke test")
        DEMAND = "demand", _("Real demand")
        SPURIOUS_TRIP = "spurious_trip", _("Spurious trip")
        IN_SERVICE = "in_service", _("Taken into service")

    class Result(models.TextChoices):
        PASSED = "passed", _("Worked")
        FAILED = "failed", _("Dangerous failure")

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="+")
    sif = models.ForeignKey(Sif, models.PROTECT, related_name="+", verbose_name=_("SIF"))
    kind = models.CharField(_("event"), max_length=20, choices=Kind)
    date = models.DateField(_("date"))
    device = models.ForeignKey(
        Device,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("device"),
        help_text=_("Leave it blank for the whole SIF."),
    )
    result = models.CharField(
        _("result"),
        max_length=10,
        choices=Result,
        blank=True,
        help_text=_("As found, before any repair. Log the test after a repair as a new entry."),
    )
    performed_by = models.CharField(_("performed by"), max_length=NAME_LENGTH, blank=True)
    notes = models.TextField(_("notes"), blank=True)

    history_scope = ("plant", "plant_id")
    history_name = "date"

    class Meta:
        verbose_name = _("log entry")
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.sif}: {self.get_kind_display()} {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("sif-detail", args=[self.plant.code, self.sif_id]) + "#log"
