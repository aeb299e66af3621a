"""Filters and tags that every template has."""

from datetime import datetime
from typing import Any

from django import template
from django.template import Context

from silapp.accounts.models import Role
from silapp.plants import calibration_display
from silapp.web import errors, menus, wording

register = template.Library()
register.filter("say", wording.say)
register.filter(errors.typed_texts)


@register.filter
def may(request: Any, role: str) -> bool:
    """{% if request|may:"team" %}"""
    return hasattr(request, "role") and request.role.includes(Role(role))


@register.filter
def moment(iso_text: str | None) -> datetime | None:
    """A time from a snapshot, which holds it as text."""
    return datetime.fromisoformat(iso_text) if iso_text else None


@register.simple_tag(takes_context=True)
def menu(context: Context, name: str) -> list[menus.Link]:
    return menus.links(name, context["request"])


for _function in (
    calibration_display.sil_matrices,
    calibration_display.screening_matrix,
    calibration_display.class_descriptions,
    calibration_display.frequency_ranges,
):
    register.filter(_function)


@register.simple_tag
def basis_legend() -> str:
    return "\u2003".join(f"{sign}\u00a0{wording.say(b.label)}" for b, sign in calibration_display.BASIS_SIGNS.items())
