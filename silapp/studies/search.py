"""Search by word or tag over every text that a user may see."""

import unicodedata
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import models
from django.http import HttpResponse
from django.shortcuts import render

from silapp.accounts.access import Request, signed_in
from silapp.plants.models import Registered
from silapp.sheets.models import SheetContent
from silapp.studies.models import Sheet, Study, StudyContent

PER_KIND = 50
MAX_WORDS = 8

_PATH_TO_PLANT: dict[Any, str] = {
    Registered: "plant",
    Study: "plant",
    Sheet: "study__plant",
    SheetContent: "sheet__study__plant",
    StudyContent: "study__plant",
}


@dataclass(frozen=True)
class Hits:
    model: Any
    found: list[tuple[Any, str]]
    is_cut: bool

    @property
    def title(self) -> str:
        return str(self.model._meta.verbose_name)


@signed_in
def search(request: Request) -> HttpResponse:
    wanted = unicodedata.normalize("NFC", request.GET.get("q", "")).replace("\x00", "")[:200].strip()
    words, plants = wanted.split()[:MAX_WORDS], list(request.user.plants())
    hits = [
        _search(model, path, plants, words)
        for base, path in (_PATH_TO_PLANT.items() if words else ())
        for model in apps.get_models()
        if issubclass(model, base) and _text_fields(model)
    ]
    return render(request, "studies/search.html", {"wanted": wanted, "hits": [kind for kind in hits if kind.found]})


def _text_fields(model: Any) -> list[str]:
    hidden = ("kind", "waived_reading")
    fields = (f for f in model._meta.fields if isinstance(f, models.CharField | models.TextField))
    return [field.name for field in fields if not field.choices and field.name not in hidden]


def _search(model: Any, path: str, plants: list[Any], words: list[str]) -> Hits:
    names = _text_fields(model)
    records = model._default_manager.filter(**{f"{path}__in": plants}).select_related(path)
    for word in words:
        records = records.filter(models.Q(*((f"{name}__icontains", word) for name in names), _connector="OR"))
    found = list(records[: PER_KIND + 1])
    return Hits(model, [(r, _matching_text(r, names, words)) for r in found[:PER_KIND]], len(found) > PER_KIND)


def _matching_text(record: Any, names: list[str], words: list[str]) -> str:
    texts = (getattr(record, name) for name in names)
    return " · ".join(text for text in texts if any(word.casefold() in text.casefold() for word in words))
