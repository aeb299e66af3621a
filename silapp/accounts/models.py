from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import UserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from silapp.history.tracking import Tracked
from silapp.plants.models import Plant


class Role(models.TextChoices):
    """Each includes the ones before it."""

    AUDITOR = "auditor", _("Auditor")
    TEAM = "team", _("Team member")
    MANAGER = "manager", _("Safety manager")

    def includes(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


class Users(UserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username__iexact=username)

    def create_superuser(
        self, username: str, email: str | None = None, password: str | None = None, **more: object
    ) -> "User":
        return self.create_user(username, email, password, **more, is_superuser=True)

    def create_user(
        self, username: str, email: str | None = None, password: str | None = None, **more: object
    ) -> "User":
        user = self.model(username=username, email=email or "", **{"name": username, **more})
        user.set_password(password)
        user.save()
        return user


class User(Tracked, AbstractBaseUser):
    """Never deleted, only made inactive, since signatures and history refer to people."""

    username = models.CharField(_("username"), max_length=60, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(_("full name"), max_length=64, help_text=_("Shown in signatures and the history."))
    email = models.EmailField(_("e-mail"), blank=True)
    is_active = models.BooleanField(_("may log in"), default=True)
    is_superuser = models.BooleanField(_("administrator"), default=False, help_text=_("Manages users and adds plants."))

    objects = Users()

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]
    history_omits = ("password", "last_login")

    class Meta:
        verbose_name = _("user")
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"),
                name="one_user_per_name",
                violation_error_message=_("That username is taken."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def signature(self) -> str:
        """Tells namesakes apart."""
        return f"{self.name} ({self.username})"

    def role_in(self, plant: Plant) -> Role | None:
        membership = self.memberships.filter(plant=plant).first()
        return Role(membership.role) if membership else None

    def plants(self) -> "models.QuerySet[Plant]":
        return Plant.objects.filter(memberships__user=self)


class Membership(Tracked):
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships", verbose_name=_("user"))
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="memberships", verbose_name=_("plant"))
    role = models.CharField(_("role"), max_length=10, choices=Role)

    history_scope = ("plant", "plant_id")
    history_name = "user_id"

    class Meta:
        verbose_name = _("role")
        ordering = ["user__name"]
        constraints = [models.UniqueConstraint(fields=["user", "plant"], name="one_role_per_plant")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"
