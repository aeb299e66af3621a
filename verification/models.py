from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from silapp.history.tracking import Tracked
from silapp.plants.devices import Device
from silapp.plants.models import NAME_LENGTH, Plant, Sif
from silapp.sheets.models import Branch
from silapp.web.wording import say
from verification.calc.units import time_in_words


def _number(label: Any) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True)


class Maintained(Branch):
    """How devices are tested and repaired. A device's blanks follow the sheet's basis."""

    test_interval_hours = _number(_("proof test interval"))
    test_coverage = _number(_("proof test coverage"))
    mrt_hours = _number(_("repair time MRT"))
    mttr_hours = _number(_("restoration time MTTR"))

    class Meta(Branch.Meta):
        abstract = True

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        return say(time_in_words(float(value))) if field.endswith("_hours") and value is not None else None


class Basis(Maintained):
    """Which SIF a sheet verifies, and what holds for all of it."""

    class Route(models.TextChoices):
        IEC_61511 = "iec61511", _("IEC 61511 table 6")
        ROUTE_1H = "route_1h", _("IEC 61508 route 1H")
        JANSEN = "jansen", _("Jansen's table")

    class Mode(models.TextChoices):
        LOW = "low", _("low demand")
        HIGH = "high", _("high demand")
        CONTINUOUS = "continuous", _("continuous mode")

    sif = models.ForeignKey(Sif, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("SIF"))
    route = models.CharField(_("rule for the architecture"), max_length=12, choices=Route, blank=True)
    declared_mode = models.CharField(_("declared mode"), max_length=12, choices=Mode, blank=True)
    prefers_pfd = models.BooleanField(_("use PFD in high demand where allowed"), null=True, blank=True)
    pfd_up_to_per_year = _number(_("most demands a year for PFD"))
    mission_time_hours = _number(_("mission time"))
    trips_on_detected_failure = models.BooleanField(_("a detected failure trips"), null=True, blank=True)
    response_time_seconds = _number(_("response time, s"))
    process_safety_time_seconds = _number(_("process safety time, s"))
    control_system_tags = models.TextField(_("tags of the control system"), blank=True)

    history_name = "sheet_id"

    class Meta(Branch.Meta):
        verbose_name = _("basis of the verification")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_basis_per_sheet")]


class Group(Branch):
    """Channels that vote. It is in series with the other groups, unless a channel has it as a member."""

    class Subsystem(models.TextChoices):
        SENSORS = "sensors", _("Sensors")
        LOGIC = "logic", _("Logic")
        FINAL_ELEMENTS = "final_elements", _("Final elements")

    subsystem = models.CharField(_("subsystem"), max_length=16, choices=Subsystem, blank=True)
    name = models.TextField(_("name"), blank=True)
    voting = models.CharField(_("voting"), max_length=4, blank=True)
    """As MooN. N is kept, so that a deleted channel cannot turn one voting into another unseen."""
    beta = _number(_("common cause factor β"))
    beta_d = _number(_("common cause factor βD"))
    uses_pds = models.BooleanField(_("PDS factor"), null=True, blank=True)

    class Meta(Branch.Meta):
        verbose_name = _("group")


class Channel(Branch):
    group = models.ForeignKey(Group, models.CASCADE, related_name="channels", verbose_name=_("group"))
    label = models.TextField(_("name"), blank=True)

    parent_field = "group"
    history_name = "label"

    class Meta(Branch.Meta):
        verbose_name = _("channel")


class Member(Maintained):
    """A device, or a whole group, in series with the others of its channel."""

    channel = models.ForeignKey(Channel, models.CASCADE, related_name="+", verbose_name=_("channel"))
    device = models.ForeignKey(
        Device, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("device")
    )
    inner_group = models.ForeignKey(
        Group, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("group within the channel")
    )
    stroke_interval_hours = _number(_("partial stroke interval"))
    stroke_coverage = _number(_("partial stroke coverage"))
    overhaul_interval_hours = _number(_("overhaul interval"))
    justification = models.TextField(_("justification"), blank=True)

    parent_field = "channel"
    history_name = "device_id"

    class Meta(Branch.Meta):
        verbose_name = _("device in a channel")


class Answer(Branch):
    """What the team says of a cause or a barrier that another sheet brings."""

    origin = models.CharField(_("origin"), max_length=40, blank=True)
    """Its id there, or empty if it is this sheet's own. No foreign key, since it may be in another study."""
    text = models.TextField(_("description"), blank=True)
    tags = models.TextField(_("tags"), blank=True)

    history_name = "text"

    class Meta(Branch.Meta):
        abstract = True

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        return "" if field == "origin" else None


class CauseAnswer(Answer):
    """It holds only while its text is that of the cause."""

    stopped_by = models.TextField(_("stopped by"), blank=True)
    per_year = _number(_("frequency, per year"))

    class Meta(Branch.Meta):
        verbose_name = _("cause")


class BarrierAnswer(Answer):
    acts_before = models.BooleanField(_("acts before the SIF"), null=True, blank=True)
    pfh_per_hour = _number(_("PFH, per hour"))

    class Meta(Branch.Meta):
        verbose_name = _("barrier")


class Specification(Branch):
    """The words of the safety requirements specification. Its figures are those of the verification."""

    safe_state = models.TextField(_("safe state"), blank=True)
    trip_point = models.TextField(_("trip point"), blank=True)
    reset = models.TextField(_("reset"), blank=True)
    bypass = models.TextField(_("bypass"), blank=True)
    notes = models.TextField(_("other requirements"), blank=True)

    history_name = "sheet_id"

    class Meta(Branch.Meta):
        verbose_name = _("safety requirements specification")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_specification_per_sheet")]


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

    @property
    def place_name(self) -> str:
        return f"{self.sif}: {_('Log of tests and demands')}"
