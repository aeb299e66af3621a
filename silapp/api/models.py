import hashlib
import secrets
from datetime import timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from silapp.accounts.models import User
from silapp.history.tracking import Tracked

_PREFIX = "silapp_"
_USE_NOTED_EVERY = timedelta(minutes=1)


class Token(Tracked):
    """Lets a program act as its user. Only a hash is kept, and 256 random bits need no slow one."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens", verbose_name=_("user"))
    name = models.CharField(_("name"), max_length=100, help_text=_("What it is for, such as the name of the program."))
    may_write = models.BooleanField(_("may update actions and log tests"), default=False)
    sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    used_at = models.DateTimeField(_("last used"), null=True, blank=True)
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    history_omits = ("sha256", "used_at")

    class Meta:
        verbose_name = _("API token")
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def make_secret(self) -> str:
        """It cannot be had again afterwards."""
        secret = _PREFIX + secrets.token_urlsafe(32)
        self.sha256 = _hash(secret)
        return secret

    @classmethod
    def presented(cls, secret: str) -> "Token | None":
        valid = cls.objects.filter(sha256=_hash(secret), revoked_at=None, user__is_active=True)
        token = valid.select_related("user").first()
        if token and (token.used_at is None or timezone.now() - token.used_at > _USE_NOTED_EVERY):
            valid.update(used_at=timezone.now())
        return token


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
