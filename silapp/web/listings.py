"""List, add, edit and delete pages for a plant's register or a study's list, from one declaration."""

import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db import models
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.plants.models import Plant, Registered
from silapp.studies.models import Study
from silapp.web import menus
from silapp.web.forms import RecordForm
from silapp.web.pages import delete_page, form_page
from silapp.web.usage import places_of
from silapp.web.wording import say

PAGE_SIZE = 100

FORMS: dict[type[models.Model], type[RecordForm]] = {}
"""The form of each listed model, for whatever else must check a record as its page does."""


@dataclass(frozen=True)
class Listing:
    """Its routes are named for the model: `barrier-list`, `-new`, `-detail`, `-edit` and `-delete`."""

    form: type[RecordForm]
    slug: str
    columns: Sequence[str]
    """Names of the model's fields. The first one links to the record."""
    add_label: StrOrPromise
    empty_text: StrOrPromise
    """Tells what the list is for, while it is empty."""
    computed: Callable[[Request, Sequence[Any]], dict[str, list[Any]]] | None = None
    """More columns for a page of records: a heading, and a value or safe HTML for each."""
    template: str = "listings/list.html"

    def __post_init__(self) -> None:
        FORMS[self.model] = self.form

    @property
    def model(self) -> Any:
        return self.form._meta.model

    @property
    def title(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    def route(self, page: str) -> str:
        return f"{self.model._meta.model_name}-{page}"

    def urls(self) -> list[URLPattern]:
        is_register = issubclass(self.model, Registered)
        root = f"plants/<plant>/{self.slug}/" if is_register else f"studies/<study>/{self.slug}/"
        pages: list[tuple[str, str, Any, Role]] = [
            ("", "list", self._list, Role.AUDITOR),
            ("new/", "new", self._edit, Role.TEAM),
            ("<uuid:record>/edit/", "edit", self._edit, Role.TEAM),
            ("<uuid:record>/delete/", "delete", self._delete, Role.TEAM),
            *([("<uuid:record>/", "detail", self._detail, Role.AUDITOR)] if is_register else []),
        ]
        return [path(root + end, requires(role)(view), name=self.route(page)) for end, page, view, role in pages]

    def _url(self, page: str, owner: dict[str, Plant | Study], *more: Any) -> str:
        return reverse(self.route(page), args=[_one(owner).code, *more])

    def _list(self, request: Request, **owner: Plant | Study) -> HttpResponse:
        fields = [self.model._meta.get_field(name) for name in self.columns]
        records = self.model.objects.filter(**owner)
        if wanted := request.GET.get("q", "").replace("\x00", "").strip():
            texts = [f.name for f in fields if isinstance(f, models.CharField | models.TextField)]
            records = records.filter(models.Q(*((f"{n}__icontains", wanted) for n in texts), _connector="OR"))
        # Just the ids are paged through, since the index then has all that their order needs.
        page: Any = Paginator(records.values_list("id", flat=True), PAGE_SIZE).get_page(request.GET.get("page"))
        related = [*(field.name for field in fields if field.is_relation), *owner]
        page.object_list = self.model.objects.filter(id__in=list(page)).select_related(*related)
        computed = self.computed(request, list(page)) if self.computed else {}
        opens = "detail" if "plant" in owner else "edit" if request.role.includes(Role.TEAM) else None
        rows = [
            {
                "url": opens and self._url(opens, owner, record.id),
                "cells": [shown(record, field) for field in fields],
                "computed": [values[index] for values in computed.values()],
            }
            for index, record in enumerate(page)
        ]
        headings = [*(capfirst(field.verbose_name) for field in fields), *computed]
        context = {"listing": self, "page": page, "headings": headings, "rows": rows, "wanted": wanted}
        return render(request, self.template, context | {"new_url": self._url("new", owner)})

    def _detail(self, request: Request, record: uuid.UUID, **owner: Plant | Study) -> HttpResponse:
        found = get_object_or_404(self.model, id=record, **owner)
        fields = [f for f in self.model._meta.fields if f.name in self.form.base_fields and f.name != "name"]
        context = {
            "listing": self,
            "record": found,
            "facts": [(capfirst(field.verbose_name), shown(found, field)) for field in fields],
            "sections": menus.sections(request, found),
            "places": places_of(found, request.GET.get("page")),
            "list_url": self._url("list", owner),
            "edit_url": self._url("edit", owner, record),
        }
        return render(request, "listings/detail.html", context)

    def _edit(self, request: Request, record: uuid.UUID | None = None, **owner: Plant | Study) -> HttpResponse:
        def load() -> Any:
            return get_object_or_404(self.model, id=record, **owner) if record else self.model(**owner)

        return form_page(
            request,
            _one(owner),
            lambda *sent: self.form(*sent, instance=load()),
            title=_("Edit “%(name)s”") % {"name": load()} if record else self.add_label,
            back=load().get_absolute_url() if record else self._url("list", owner),
            delete_url=record and self._url("delete", owner, record),
            preview=record if "plant" in owner else None,
        )

    def _delete(self, request: Request, record: uuid.UUID, **owner: Plant | Study) -> HttpResponse:
        found = get_object_or_404(self.model, id=record, **owner)
        return delete_page(request, _one(owner), found, back=found.get_absolute_url(), after=self._url("list", owner))


def _one(owner: dict[str, Plant | Study]) -> Plant | Study:
    return next(iter(owner.values()))


def shown(record: Any, field: Any) -> str:
    value = getattr(record, field.name)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if field.choices:
        return say(getattr(record, f"get_{field.name}_display")())
    return record.history_text(field.name, value) or say(value)
