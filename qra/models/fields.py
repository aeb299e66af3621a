"""Every cell may be blank while a row is being typed."""

from collections.abc import Sequence

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from silapp.plants.models import NAME_LENGTH
from silapp.sheets.models import Branch


def number(label: StrOrPromise) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True)


def line(label: StrOrPromise, length: int = NAME_LENGTH) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=length, blank=True)


def choice(label: StrOrPromise, choices: Sequence[tuple[str, StrOrPromise]]) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=20, blank=True, choices=choices)


class Positioned(Branch):
    x_m = number(_("x, east (m)"))
    y_m = number(_("y, north (m)"))

    class Meta(Branch.Meta):
        abstract = True
