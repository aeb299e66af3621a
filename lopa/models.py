from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Scenario
from silapp.plants.models import Barrier, Registered, Sif
from silapp.sheets.models import Branch, NumberedRow, SheetContent
from silapp.studies.models import Sheet


class LibraryValue(Registered):
    """A frequency or a probability that the plant's analyses share."""

    class Kind(models.TextChoices):
        CAUSE = "cause", _("Frequency of a cause, per year")
        BARRIER = "barrier", _("PFD of a barrier")
        FACTOR = "factor", _("Probability of a condition or a factor")

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    value = models.FloatField(_("value"))
    source = models.CharField(_("source"), max_length=300, blank=True)
    description = models.TextField(_("description"), blank=True)

    class Meta(Registered.Meta):
        verbose_name = _("library value")
        verbose_name_plural = _("library of values")
        constraints = [
            *Registered.Meta.constraints,
            models.CheckConstraint(
                condition=models.Q(value__gt=0) & (models.Q(kind="cause") | models.Q(value__lte=1)),
                name="library_value_in_range",
            ),
        ]


def _sif() -> "models.ForeignKey[Sif | None, Sif | None]":
    return models.ForeignKey(Sif, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("SIF"))


class Subject(Branch):
    """What a LOPA sheet is about: one SIF against one consequence. Blanks follow the linked HAZOP rows."""

    sif = _sif()
    consequence = models.TextField(_("consequence"), blank=True)
    consequence_class = models.PositiveSmallIntegerField(_("consequence class"), null=True, blank=True)
    tolerable_per_year = models.FloatField(_("tolerable frequency, per year"), null=True, blank=True)
    source = models.TextField(_("source"), blank=True)

    history_name = "sheet_id"

    class Meta(Branch.Meta):
        verbose_name = _("subject of the analysis")
        constraints = [models.UniqueConstraint(fields=["sheet"], name="one_subject_per_sheet")]


class Valued(Branch):
    """A line of table 9 that holds a number."""

    text = models.TextField(_("description"), blank=True)
    library_value = models.ForeignKey(
        LibraryValue, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("library value")
    )
    source = models.TextField(_("source"), blank=True)
    justification = models.TextField(_("justification"), blank=True)

    class Meta(Branch.Meta):
        abstract = True


class Initiator(NumberedRow, Valued):
    """A cause of demands. Its frequency is typed, from the library, or offered by another sheet."""

    scenario = models.ForeignKey(
        Scenario, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("HAZOP row")
    )
    per_year = models.FloatField(_("frequency, per year"), null=True, blank=True)
    from_sheet = models.ForeignKey(
        Sheet, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("frequency from")
    )
    from_row = models.CharField(_("row"), max_length=200, blank=True)
    is_control_failure = models.BooleanField(_("the cause is a failure of a control system"), null=True, blank=True)
    failed_system = models.CharField(_("the system that fails"), max_length=60, blank=True)

    class Meta(NumberedRow.Meta):
        verbose_name = _("cause")


class Layer(Valued):
    """A barrier or a factor. Its probability is typed, from the library, or from the barrier register."""

    class Scope(models.TextChoices):
        ALL = "all", _("All causes")
        SOME = "some", _("Some causes")

    barrier = models.ForeignKey(
        Barrier, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("barrier")
    )
    probability = models.FloatField(_("probability"), null=True, blank=True)
    scope = models.CharField(_("applies to"), max_length=4, choices=Scope, blank=True)
    """Kept apart from its `Coverage`, so that deleting its last cause never widens it to all."""

    history_name = "text"

    class Meta(Valued.Meta):
        abstract = True


class Prevention(Layer):
    """Acts before the demand on the SIF: C in table 9."""

    class Role(models.TextChoices):
        CONDITION = "condition", _("Enabling condition")
        BPCS = "bpcs", _("Control system (BPCS)")
        HUMAN = "human", _("Human intervention")
        BARRIER = "barrier", _("Other independent barrier")

    role = models.CharField(_("line of the form"), max_length=12, choices=Role, blank=True)

    class Meta(Layer.Meta):
        verbose_name = _("layer before the demand")


class Mitigation(Layer):
    """Acts after the demand on the SIF: E in table 9."""

    class Role(models.TextChoices):
        RELIEF = "relief", _("Pressure relief")
        BARRIER = "barrier", _("Other independent barrier")
        IGNITION = "ignition", _("Ignition")
        OCCUPANCY = "occupancy", _("People in the area")
        INJURY = "injury", _("Injury")

    role = models.CharField(_("line of the form"), max_length=12, choices=Role, blank=True)

    class Meta(Layer.Meta):
        verbose_name = _("layer after the demand")


class Coverage(SheetContent):
    """A layer applies to this cause."""

    initiator = models.ForeignKey(Initiator, models.CASCADE, related_name="+", verbose_name=_("cause"))
    prevention = models.ForeignKey(
        Prevention, models.CASCADE, null=True, related_name="coverage", verbose_name=_("layer before the demand")
    )
    mitigation = models.ForeignKey(
        Mitigation, models.CASCADE, null=True, related_name="coverage", verbose_name=_("layer after the demand")
    )

    history_name = "initiator_id"

    class Meta:
        verbose_name = _("credit against cause")


class Measure(Branch):
    """A safety measure that is not an independent barrier, and earns no credit."""

    barrier = models.ForeignKey(
        Barrier, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("barrier")
    )
    text = models.TextField(_("description"), blank=True)

    history_name = "text"

    class Meta(Branch.Meta):
        verbose_name = _("measure without credit")


class Conclusion(Branch):
    """The foot of a LOPA sheet, which its actions are tied to."""

    notes = models.TextField(_("notes"), blank=True)

    history_name = "sheet_id"

    class Meta(Branch.Meta):
        verbose_name = _("actions and notes")


class Hazard(NumberedRow):
    """A row of the SafeProd form."""

    class Occupancy(models.TextChoices):
        RARE = "rare", _("Rare: under 1 per cent of the time")
        OCCASIONAL = "occasional", _("Occasional: 1 to 10 per cent of the time")
        FREQUENT = "frequent", _("Frequent: over 10 per cent of the time")
        PERMANENT = "permanent", _("Permanent")

    class Avoidance(models.TextChoices):
        ESCAPE = "escape", _("Everyone escapes in time (health only)")
        OPERATOR = "operator", _("The operator stops the event (all three kinds of harm)")

    event = models.TextField(_("hazardous event"), blank=True)
    sif = _sif()
    health = models.CharField(_("health"), max_length=1, blank=True)
    environment = models.CharField(_("environment"), max_length=1, blank=True)
    financial = models.CharField(pgettext_lazy("harm", "financial"), max_length=1, blank=True)
    occupancy = models.CharField(_("occupancy"), max_length=12, choices=Occupancy, blank=True)
    is_occupancy_in_severity = models.BooleanField(_("the severity already credits low occupancy"), default=False)
    draws_people = models.BooleanField(_("the event draws people to the place"), default=False)
    avoidance = models.CharField(_("how the harm is avoided"), max_length=12, choices=Avoidance, blank=True)
    is_alerted = models.BooleanField(_("the operator is alerted that the SIF has failed"), default=False)
    has_independent_means = models.BooleanField(_("independent means exist to shut down or to escape"), default=False)
    has_an_hour = models.BooleanField(_("more than an hour passes from the alert to the event"), default=False)
    demand = models.PositiveSmallIntegerField(_("demand rate W"), null=True, blank=True)
    lopa = models.ForeignKey(
        Sheet, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("W taken from")
    )
    comment = models.TextField(_("comments"), blank=True)

    class Meta(NumberedRow.Meta):
        verbose_name = _("risk graph row")


class Assessment(NumberedRow):
    """A SIL set by one of the smaller methods."""

    class Method(models.TextChoices):
        UNIFORM = "uniform", _("Uniform SIL")
        CONSEQUENCE = "consequence_only", _("Consequence only")
        JUDGEMENT = "judgement", _("Team judgement")
        MATRIX_2D = "matrix_2d", _("Two-dimensional matrix")
        MATRIX_3D = "matrix_3d", _("Three-dimensional matrix")
        CLASSIC_GRAPH = "classic_graph", _("Classic risk graph")
        ALARP = "alarp", _("ALARP regions")
        FINANCIAL = "financial", _("Financial analysis")

    event = models.TextField(_("hazardous event"), blank=True)
    sif = _sif()
    method = models.CharField(_("method"), max_length=20, choices=Method, blank=True)
    answers = models.JSONField(_("answers"), default=dict, blank=True)
    """By the key of each question. Those of other methods stay, so that changing the method loses nothing."""
    reason = models.TextField(_("reasoning"), blank=True)

    class Meta(NumberedRow.Meta):
        verbose_name = _("assessment")

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        from lopa.assessments.questions import in_words

        return in_words(value) if field == "answers" else None
