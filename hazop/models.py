import uuid
from typing import Any

from django.contrib.postgres.indexes import HashIndex
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from silapp.accounts.models import User
from silapp.plants.models import NAME_LENGTH, Barrier, Registered, Sif
from silapp.sheets.models import Branch, NumberedRow, SheetContent
from silapp.studies.models import Sheet, Study, StudyContent


class Variable(Registered):
    """A process variable and the guide words that the plant pairs with it."""

    guide_words = models.TextField(_("guide words"), help_text=_("One on each line."))

    class Meta(Registered.Meta):
        verbose_name = _("variable")
        verbose_name_plural = _("guide words")


class RatedRow(NumberedRow):
    consequence = models.TextField(_("consequences"), blank=True)
    severity = models.JSONField(_("consequence class K"), default=dict, blank=True)
    """A class for each of the calibration's categories, by key. A missing key is a blank."""
    is_negligible = models.BooleanField(_("too small to rate"), default=False)
    likelihood = models.PositiveSmallIntegerField(_("likelihood class S"), null=True, blank=True)
    comment = models.TextField(_("comments"), blank=True)
    file_notes = models.TextField(_("notes from the file"), blank=True)
    """What an imported file said of the row that has no column here."""

    class Meta(NumberedRow.Meta):
        abstract = True

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        if field != "severity":
            return None
        names = {
            "health": gettext("health"),
            "environment": gettext("environment"),
            "property": gettext("property"),
        }
        keys = [key for key in names if key in value] + sorted(value.keys() - names.keys())
        return ", ".join(f"{names.get(key, key)} {value[key]}" for key in keys)


class Event(RatedRow):
    """A row of a screening sheet."""

    event = models.TextField(_("hazardous event"), blank=True)
    causes = models.TextField(_("possible causes"), blank=True)
    node = models.ForeignKey(
        Sheet, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("HAZOP node")
    )

    not_copied = ("node",)

    class Meta(RatedRow.Meta):
        verbose_name = _("screening row")


class Screening(SheetContent):
    """What a screening sheet says of itself as a whole."""

    notes = models.TextField(_("notes"), blank=True)

    history_name = "sheet_id"

    class Meta:
        verbose_name = _("screening sheet")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_screening_per_sheet")]


class Node(SheetContent):
    """What a HAZOP sheet says of its node as a whole."""

    boundaries = models.TextField(_("boundaries"), blank=True, help_text=_("Where the node begins and ends."))
    design_intent = models.TextField(
        _("design intent"),
        blank=True,
        help_text=_("What it should do, with normal flow, pressure and temperature."),
    )
    notes = models.TextField(_("notes"), blank=True)

    history_name = "sheet_id"

    class Meta:
        verbose_name = _("node")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_node_per_sheet")]


class Deviation(Branch):
    variable = models.TextField(_("variable"), blank=True)
    guide_word = models.TextField(_("guide word"), blank=True)

    history_name = "variable"

    class Meta(Branch.Meta):
        verbose_name = _("deviation")


class Cause(Branch):
    deviation = models.ForeignKey(Deviation, models.CASCADE, verbose_name=_("deviation"))
    text = models.TextField(_("causes"), blank=True)
    is_control_failure = models.BooleanField(_("the cause is a failure of a control system"), null=True, blank=True)
    failed_system = models.CharField(
        _("the system that fails"),
        max_length=60,
        blank=True,
        help_text=_("Left blank, no loop or alarm in any system is counted."),
    )

    parent_field = "deviation"
    history_name = "text"

    class Meta(Branch.Meta):
        verbose_name = _("cause")


class Scenario(RatedRow):
    """One consequence of one cause: a row of a HAZOP sheet."""

    cause = models.ForeignKey(Cause, models.CASCADE, verbose_name=_("cause"))
    sif = models.ForeignKey(Sif, models.PROTECT, null=True, blank=True, verbose_name=_("SIF"))
    waiver = models.TextField(_("reason for making no detailed analysis"), blank=True)
    waived_reading = models.CharField(_("reading that the waiver is for"), max_length=40, blank=True)
    """The waiver lapses when the row no longer reads like this."""
    file_sil = models.CharField(_("SIL in the imported file"), max_length=1, blank=True)
    """A symbol of the SIL matrix. It and the count are only compared with ours, until the team accepts ours."""
    file_barriers = models.PositiveSmallIntegerField(_("barriers in the imported file"), null=True, blank=True)

    parent_field = "cause"
    not_copied = ("waiver", "waived_reading", "file_sil", "file_barriers")

    class Meta(RatedRow.Meta):
        verbose_name = _("HAZOP row")
        indexes = [HashIndex(Lower("consequence"), name="scenario_by_consequence")]


class Safeguard(SheetContent):
    """A barrier listed on a scenario. Credit is claimed here; the independence rules decide if it counts."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="safeguards")
    barrier = models.ForeignKey(Barrier, models.PROTECT, verbose_name=_("barrier"))
    position = models.FloatField(_("position"))
    is_credited = models.BooleanField(_("credit claimed"), default=False)
    reason = models.TextField(_("reason for credit although a criterion is unmet"), blank=True)

    history_row = "scenario_id"
    history_name = "barrier_id"

    class Meta:
        verbose_name = _("safeguard")
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["scenario", "barrier"], name="barrier_listed_once")]

    def __str__(self) -> str:
        return str(self.scenario)


class StudyNote(StudyContent):
    """Text about the study as a whole, such as the parts of an imported file that have no other home."""

    title = models.CharField(_("title"), max_length=NAME_LENGTH)
    text = models.TextField(_("text"))

    history_name = "title"

    class Meta:
        verbose_name = _("note")
        verbose_name_plural = _("notes")
        ordering = ["title"]

    def __str__(self) -> str:
        return self.title


class Imports(models.Manager["Import"]):
    def get_queryset(self) -> "models.QuerySet[Import]":
        return super().get_queryset().defer("file", "preview")


class Import(models.Model):
    """An uploaded file and how it is read. No part of the record: the history has what came of it."""

    class State(models.TextChoices):
        PENDING = "pending", _("Not yet imported")
        DONE = "done", _("Imported")
        UNDONE = "undone", _("Undone")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    """Also the id of its change in the history."""
    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    file_name = models.CharField(max_length=255)
    file = models.BinaryField()
    sha256 = models.CharField(max_length=64, db_index=True)
    form = models.CharField(max_length=64, blank=True)
    """A hash of the file's headings and the study's scale. The next file with the same starts from this mapping."""
    mapping = models.JSONField(null=True)
    """`Corrections`, or None until someone has made any."""
    preview = models.JSONField(null=True)

    objects = Imports()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.study.code, self.id])
