from functools import cached_property
from typing import Any, ClassVar, Self

from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from silapp.calc import calibration
from silapp.calc.messages import Message, Refusal
from silapp.history.tracking import Tracked
from silapp.plants.ordering import natural_in_sql

NAME_LENGTH = 200

validate_code = RegexValidator(
    r"^[^\W_][\w-]*\Z", _("Use letters, digits and hyphens, and begin with a letter or digit.")
)


class Plant(Tracked):
    code = models.CharField(
        _("code"),
        max_length=30,
        unique=True,
        validators=[validate_code],
        help_text=_("Short, such as KLOR. It appears in addresses and cannot be changed."),
    )
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    description = models.TextField(_("description"), blank=True)

    history_scope = ("plant", "id")

    class Meta:
        verbose_name = _("plant")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("plant", args=[self.code])


class Registered(Tracked):
    """An entry in one of a plant's registers. Studies link to it, and a revision freezes those it uses."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="+")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)

    objects: ClassVar[models.Manager[Self]] = models.Manager()
    history_scope = ("plant", "plant_id")

    class Meta:
        abstract = True
        ordering = [natural_in_sql("name"), "name"]
        indexes = [models.Index("plant", natural_in_sql("name"), "name", "id", name="%(app_label)s_%(class)s_order")]
        constraints = [
            models.UniqueConstraint(
                "plant",
                Lower("name"),
                name="%(app_label)s_%(class)s_name",
                violation_error_message=_("The register already has an entry with this name."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(f"{self._meta.model_name}-detail", args=[self.plant.code, self.id])

    @classmethod
    def named(cls, plant: Plant, name: str) -> Self:
        """The entry with this name, or with this as its tag. If there is none, it is made."""
        name = " ".join(name.split())
        if len(name) > NAME_LENGTH:
            raise Refusal(Message("A name can be at most {limit} characters long.", limit=NAME_LENGTH))
        found = cls.objects.filter(plant=plant, name__iexact=name).first()
        if not found and hasattr(cls, "tag"):
            tagged = list(cls.objects.filter(plant=plant, tag__iexact=name)[:2])
            found = tagged[0] if len(tagged) == 1 else None
        return found or cls.objects.get_or_create(plant=plant, name__iexact=name, defaults={"name": name})[0]


def _tag() -> "models.CharField[str, str]":
    return models.CharField(_("tag"), max_length=60, blank=True, help_text=_("As on the drawings."))


class Unit(Registered):
    description = models.TextField(_("description"), blank=True)

    class Meta(Registered.Meta):
        verbose_name = _("unit")
        verbose_name_plural = _("units")


class Equipment(Registered):
    tag = _tag()
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, verbose_name=_("unit"))
    description = models.TextField(_("description"), blank=True)

    class Meta(Registered.Meta):
        verbose_name = _("equipment")
        verbose_name_plural = _("equipment")


class Sif(Registered):
    tag = _tag()
    equipment = models.ForeignKey(Equipment, models.PROTECT, null=True, blank=True, verbose_name=_("equipment"))
    description = models.TextField(_("description"), blank=True, help_text=_("What it detects, and what it then does."))

    class Meta(Registered.Meta):
        verbose_name = _("SIF")
        verbose_name_plural = _("SIFs")


class Barrier(Registered):
    class Kind(models.TextChoices):
        PASSIVE = "passive", _("Passive, such as a dike or the design")
        MECHANICAL = "mechanical", _("Mechanical, such as a relief valve")
        BPCS = "bpcs", _("Control loop or interlock in the BPCS")
        ALARM = "alarm", _("Alarm and operator")
        HUMAN = "human", _("Human action or procedure")
        SIF = "sif", _("Another SIF")
        OTHER = "other", _("Other")

    tag = _tag()
    kind = models.CharField(_("kind"), max_length=12, choices=Kind, blank=True)
    system = models.CharField(
        _("control system"),
        max_length=60,
        blank=True,
        help_text=_("For a loop or an alarm. Left blank, it is taken to share a system with all others."),
    )
    sif = models.ForeignKey(Sif, models.PROTECT, null=True, blank=True, verbose_name=_("is the SIF"))
    equipment = models.ForeignKey(Equipment, models.PROTECT, null=True, blank=True, verbose_name=_("equipment"))
    pfd = models.FloatField(_("PFD"), null=True, blank=True, help_text=_("Probability of failure on demand."))
    pfd_source = models.CharField(_("source of the PFD"), max_length=300, blank=True)
    description = models.TextField(_("description"), blank=True)

    # The six criteria of Johansson (2006), section 2.2.
    is_independent = models.BooleanField(_("shares no failure with another barrier"), default=False)
    is_effective = models.BooleanField(_("reduces the risk at least 100 times"), default=False)
    is_available = models.BooleanField(_("is available 99 per cent of the time"), default=False)
    is_specific = models.BooleanField(_("is designed for the event"), default=False)
    is_dependable = models.BooleanField(_("is dependable"), default=False)
    is_auditable = models.BooleanField(_("can be audited"), default=False)

    class Meta(Registered.Meta):
        verbose_name = _("barrier")
        verbose_name_plural = _("barriers")
        constraints = [
            *Registered.Meta.constraints,
            models.CheckConstraint(condition=models.Q(pfd__gt=0, pfd__lte=1), name="barrier_pfd_is_a_probability"),
        ]


class Calibration(Tracked):
    """One version of a plant's classes and matrices. A trigger keeps it unchanged once it is locked."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="calibrations")
    version = models.PositiveIntegerField(_("version"))
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    data = models.JSONField(_("classes and matrices"))
    is_locked = models.BooleanField(_("locked"), default=False)
    adopted_by = models.CharField(_("adopted by"), max_length=NAME_LENGTH, blank=True)
    adopted_at = models.DateTimeField(_("adopted"), null=True, blank=True)

    history_scope = ("plant", "plant_id")

    class Meta:
        verbose_name = _("calibration")
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["plant", "version"], name="one_calibration_per_version")]

    def __str__(self) -> str:
        return gettext("%(name)s, version %(version)d") % {"name": self.name, "version": self.version}

    def get_absolute_url(self) -> str:
        return reverse("calibration", args=[self.plant.code, self.version])

    @cached_property
    def tables(self) -> calibration.Calibration:
        return calibration.Calibration.from_json(self.data)

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        from silapp.plants.calibration_display import in_words

        return in_words(calibration.Calibration.from_json(value)) if field == "data" else None


# Last, since its models build on those above. Django finds them through this module.
from silapp.plants import devices  # noqa: E402, F401
