from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Scenario
from lopa.models import LibraryValue
from silapp.plants.devices import Device
from silapp.plants.models import Barrier, Sif
from silapp.sheets.models import Branch, OutlineRow, SheetContent
from silapp.studies.models import Sheet

FAULT_TREE, EVENT_TREE = "fault_tree", "event_tree"
"""The keys of the two kinds of sheet."""

GATES = ("or", "and", "atleast", "not", "xor")
TYPED_VALUES = ("probability", "per_year", "frequency_class")
LINKS = ("same_as", "tree", "barrier", "device", "library_value")


class Purpose(SheetContent):
    """What a fault tree is used for."""

    sif = models.ForeignKey(
        Sif,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("SIF"),
        help_text=_("Choose one if the top event is the demand on it. Leave it blank if the tree feeds a LOPA."),
    )
    consequence_class = models.PositiveSmallIntegerField(_("consequence class"), null=True, blank=True)
    tolerable_per_year = models.FloatField(
        _("tolerable frequency, per year"),
        null=True,
        blank=True,
        help_text=_("If the calibration has a lower one for the consequence class, that is used."),
    )
    baseline = models.ForeignKey(
        Sheet,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("is a proposed improvement of"),
        help_text=_("A proposal is compared with that tree. It sets no SIL and feeds no other sheet."),
    )
    notes = models.TextField(_("notes"), blank=True)

    history_name = "sheet_id"

    class Meta:
        verbose_name = _("purpose of the tree")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_purpose_per_tree")]


class CoveredRow(SheetContent):
    """A HAZOP row whose matrix reading gives way to the tree's result."""

    scenario = models.ForeignKey(Scenario, models.RESTRICT, related_name="+", verbose_name=_("HAZOP row"))

    history_name = "scenario_id"

    class Meta:
        verbose_name = _("link to a HAZOP row")


class CommonCauseGroup(Branch):
    name = models.TextField(_("name"), blank=True)
    beta = models.FloatField(_("beta factor"), null=True, blank=True)
    text = models.TextField(_("description"), blank=True)
    source = models.TextField(_("source"), blank=True)

    class Meta(Branch.Meta):
        verbose_name = _("common cause")

    def __str__(self) -> str:
        return f"{self.sheet}, {self.name}"


class Occurrence(Branch):
    """Something that can happen. It has one typed value, or one link that gives it a value."""

    text = models.TextField(_("description"), blank=True)
    probability = models.FloatField(_("probability"), null=True, blank=True)
    per_year = models.FloatField(_("frequency, per year"), null=True, blank=True)
    frequency_class = models.PositiveSmallIntegerField(_("likelihood class S"), null=True, blank=True)
    same_as = models.ForeignKey(
        "FaultTreeRow", models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("same as row")
    )
    tree = models.ForeignKey(
        Sheet, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("top event of")
    )
    barrier = models.ForeignKey(
        Barrier, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("barrier")
    )
    device = models.ForeignKey(
        Device, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("device")
    )
    library_value = models.ForeignKey(
        LibraryValue, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("library value")
    )
    is_tested = models.BooleanField(_("periodically tested"), default=False)
    test_interval_months = models.FloatField(_("test interval, months"), null=True, blank=True)
    source = models.TextField(_("source"), blank=True)

    class Meta(Branch.Meta):
        abstract = True


class FaultTreeRow(OutlineRow, Occurrence):
    """A gate with its inputs under it, or an event. The first row is the top event."""

    class Kind(models.TextChoices):
        OR = "or", _("OR")
        AND = "and", _("AND")
        AT_LEAST = "atleast", _("k of n")
        NOT = "not", _("NOT")
        XOR = "xor", _("XOR")
        BASIC = "basic", _("Basic event")
        UNDEVELOPED = "undeveloped", _("Undeveloped event")
        HOUSE = "house", _("House event")

    name = models.TextField(_("name"), blank=True)
    kind = models.CharField(_("kind"), max_length=12, choices=Kind, blank=True)
    """Left blank, a row with no inputs is a basic event."""
    at_least = models.PositiveSmallIntegerField(_("inputs needed, k"), null=True, blank=True)
    group = models.ForeignKey(
        CommonCauseGroup, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("common cause")
    )

    class Meta(OutlineRow.Meta):
        verbose_name = _("fault tree row")

    @property
    def expects_rows(self) -> bool:
        return self.kind in GATES or super().expects_rows


class BranchPoint(Occurrence):
    """A row of an event tree. The first is the initiating event."""

    history_name = "text"

    class Meta(Occurrence.Meta):
        verbose_name = _("branch point")


class Sequence(Branch):
    """The outcome of every path that has these answers."""

    outcome = models.TextField(_("outcome"), blank=True)
    comment = models.TextField(_("comments"), blank=True)

    history_name = "outcome"

    class Meta(Branch.Meta):
        verbose_name = _("sequence")


class Answer(SheetContent):
    sequence = models.ForeignKey(Sequence, models.CASCADE, related_name="answers", verbose_name=_("sequence"))
    point = models.ForeignKey(BranchPoint, models.RESTRICT, related_name="+", verbose_name=_("branch point"))
    is_yes = models.BooleanField(_("the answer is yes"))

    history_row = "sequence_id"
    history_name = "point_id"

    class Meta:
        verbose_name = _("answer at a branch point")
        constraints = [models.UniqueConstraint(fields=["sequence", "point"], name="one_answer_per_point")]


class StoredSolution(SheetContent):
    """What a job found for a large tree. It counts only while the tree's inputs have this hash."""

    inputs_sha256 = models.CharField(_("SHA-256 of the inputs"), max_length=64)
    solution = models.JSONField()

    history_name = "sheet_id"
    history_omits = ("solution",)

    class Meta:
        verbose_name = _("solution of a large tree")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_solution_per_tree")]
