"""A thread as a reader sees it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from silapp.comparing.results import Result, descriptions, results_of
from silapp.history.models import Entry
from silapp.history.tracking import Tracked
from silapp.plants.models import Plant, Registered, Sif
from silapp.records import snapshots
from silapp.records.models import in_force
from silapp.sheets.data import SheetData
from silapp.sheets.draft import DraftStudy
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Action, Study
from silapp.tracing.following import Reason, Web
from silapp.tracing.index import Place
from silapp.tracing.outdating import outdated
from silapp.tracing.subjects import Subject, pointing_to
from silapp.web.listings import shown

PLACES_SHOWN = 200
_LOG_SHOWN = 20

_REASONS = {
    Reason.LINKS: gettext_lazy("Links to it"),
    Reason.NAMES: gettext_lazy("Names it in its text"),
    Reason.BUILDS_ON: gettext_lazy("Follows from it"),
    Reason.LEADS_TO: gettext_lazy("Leads to it"),
}


@dataclass(frozen=True)
class Shown:
    """A row or a whole sheet."""

    sheet: SheetData
    row: str
    description: str
    results: list[Result]

    @property
    def number(self) -> str:
        return self.sheet.numbers.get(self.row, "")

    @property
    def label(self) -> str:
        row = _("%(sheet)s, row %(number)s") % {"sheet": self.sheet.title, "number": self.number}
        return row if self.row else f"{self.sheet.kind.label}: {self.sheet.title}"

    def last_change(self) -> Entry | None:
        paths = (row.path for grid in self.sheet.kind.grids for row in grid.rows(self.sheet) if row.id == self.row)
        within = {"row_id__in": [record["id"] for record in next(paths)]} if self.row else {"sheet_id": self.sheet.id}
        tables = [model._meta.label_lower for model in self.sheet.kind.all_models]
        return Entry.objects.filter(subject__in=tables, **within).order_by("-id").first()


class Shower:
    """Reads each study and sheet once, however many of its places are asked for."""

    def __init__(self) -> None:
        self.draft = cache(DraftStudy)
        self._descriptions, self._results = cache(descriptions), cache(self._results_by_row)

    def show(self, study: Study, place: Place) -> Shown:
        sheet = self.draft(study).sheet(place.sheet)
        words = self._descriptions(sheet)[place.row] if place.row else ""
        return Shown(sheet, place.row, words, self._results(sheet).get(place.row, []))

    @staticmethod
    def _results_by_row(sheet: SheetData) -> dict[str, list[Result]]:
        found = defaultdict(list)
        for (row, _key), result in results_of(sheet).items():
            found[row].append(result)
        return found


def thread_context(plant: Plant, subject: Subject) -> dict[str, Any]:
    web, shower = Web(plant), Shower()
    thread = web.thread(subject)
    by_kind: dict[str, list[Place]] = defaultdict(list)
    for place in thread.places:
        by_kind[shower.draft(web.studies[place.sheet]).sheet(place.sheet).kind.key].append(place)
    stages = [
        {
            "kind": kind,
            "count": len(by_kind[key]),
            "places": [
                (shower.show(web.studies[p.sheet], p), _REASONS[thread.places[p]]) for p in by_kind[key][:PLACES_SHOWN]
            ],
        }
        for key, kind in KINDS.items()
        if by_kind[key]
    ]
    sifs = list(Sif.objects.filter(id__in=thread.sifs).select_related("plant"))
    return {
        "entries": [(capfirst(entry._meta.verbose_name), entry) for entry in subject.entries],
        "analyses": [stage for stage in stages if not stage["kind"].watches_plant],  # type: ignore[attr-defined]
        "sifs": [(sif, web.needs.get(str(sif.id))) for sif in sifs],
        "proofs": [stage for stage in stages if stage["kind"].watches_plant],  # type: ignore[attr-defined]
        "logs": list(_logs([*subject.entries, *sifs])),
        "actions": _actions(thread.places),
        "signed": _signed(plant, dict.fromkeys(web.studies[place.sheet] for place in thread.places), sifs),
    }


def _logs(entries: list[Registered]) -> Iterable[dict[str, Any]]:
    """What the plant records of these entries outside any study, such as proof tests."""
    for model in apps.get_models():
        if issubclass(model, Tracked) and model.history_scope[0] == "plant" and not issubclass(model, Registered):
            found = pointing_to(model, entries)
            if count := found.count():
                fields = [field for field in model._meta.fields if field.name not in ("id", "plant")]
                yield {
                    "title": capfirst(model._meta.verbose_name),
                    "count": count,
                    "headings": [capfirst(field.verbose_name) for field in fields],
                    "rows": [[shown(record, field) for field in fields] for record in found[:_LOG_SHOWN]],
                }


def _actions(places: Iterable[Place]) -> list[Action]:
    rows, sheets = [p.row for p in places if p.row], [p.sheet for p in places if not p.row]
    found = Action.objects.filter(links__row__in=rows) | Action.objects.filter(links__sheet__in=sheets)
    return list(found.distinct().select_related("study").order_by("study__code", "number"))


def _signed(plant: Plant, studies: Iterable[Study], sifs: list[Sif]) -> list[dict[str, Any]]:
    stale, found = outdated(plant), []
    for study in studies:
        revision = in_force(study)
        needs = snapshots.frozen_needs(revision.content) if revision else {}
        found.append(
            {
                "study": study,
                "revision": revision,
                "needs": [(sif, needs[str(sif.id)]) for sif in sifs if str(sif.id) in needs],
                "causes": stale.get(study, {}).get("causes", []),
            }
        )
    return found
