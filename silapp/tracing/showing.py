"""A thread as a reader sees it."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from silapp.caching.models import IndexedPlace
from silapp.caching.parts import in_own_language
from silapp.comparing.results import Result
from silapp.database.quick import many
from silapp.history.models import Entry
from silapp.history.tracking import Tracked
from silapp.plants.models import Plant, Registered, Sif
from silapp.records.models import Revision
from silapp.sheets.demands import sif_needs
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import ActionLink
from silapp.studies.models import Action, Sheet, Study
from silapp.tracing.following import Reason, Web, at
from silapp.tracing.index import Place
from silapp.tracing.signed import signed_needs, signed_studies
from silapp.tracing.subjects import Subject, pointing_to
from silapp.web.listings import shown

PLACES_SHOWN = 100
_OTHERS_SHOWN = 50
_LOG_SHOWN = 20

# One look-up for each record or sheet, however long its history.
_LAST_CHANGES = """SELECT entry.*, wanted::text AS wanted FROM unnest(%s::uuid[]) wanted, LATERAL (
    SELECT id, at, user_name FROM history_entry WHERE {column} = wanted AND subject = ANY(%s) ORDER BY id DESC LIMIT 1
    ) entry"""

_REASONS = {
    Reason.LINKS: gettext_lazy("Links to it"),
    Reason.NAMES: gettext_lazy("Names it in its text"),
    Reason.BUILDS_ON: gettext_lazy("Follows from it"),
    Reason.LEADS_TO: gettext_lazy("Leads to it"),
}


@dataclass
class Shown:
    """A row or a whole sheet."""

    sheet: Sheet
    row: str
    number: str
    path: list[str]
    """The ids of the row's records, such as its cause's."""
    description: str
    results: list[Result]
    last_change: Entry | None = None

    @property
    def label(self) -> str:
        if self.row:
            return _("%(sheet)s, row %(number)s") % {"sheet": self.sheet.title, "number": self.number}
        return f"{self.sheet.kind_label}: {self.sheet.title}"


def show(places: Collection[Place], sheets: dict[str, Sheet]) -> dict[Place, Shown]:
    found = {}
    for sheet, row, kept in IndexedPlace.objects.filter(at(places)).values_list("sheet_id", "row", "shown"):
        description, results = in_own_language(kept["words"])
        values = (kept["number"], kept["path"], description, [Result(*result) for result in results])
        found[Place(str(sheet), row)] = Shown(sheets[str(sheet)], row, *values)
    return {place: found[place] for place in places}


def _add_last_changes(places: dict[Place, Shown]) -> None:
    tables = list({model._meta.label_lower for kind in KINDS.values() for model in kind.all_models})
    wanted = {
        "row_id": {record for one in places.values() for record in one.path},
        "sheet_id": {place.sheet for place in places if not place.row},
    }
    queries = (Entry.objects.raw(_LAST_CHANGES.format(column=c), [list(ids), tables]) for c, ids in wanted.items())
    last = {vars(entry)["wanted"]: entry for query in queries for entry in query}
    for place, one in places.items():
        own = filter(None, map(last.get, one.path or [place.sheet]))
        one.last_change = max(own, key=lambda entry: entry.id, default=None)


def thread_context(plant: Plant, subject: Subject) -> dict[str, Any]:
    """Call it in `current(plant, Stage.PLACES)`."""
    web = Web(plant)
    thread = web.thread(subject)
    by_kind: dict[str, list[Place]] = defaultdict(list)
    for place in thread.places:
        by_kind[web.sheets[place.sheet].kind].append(place)
    places = show([place for found in by_kind.values() for place in found[:PLACES_SHOWN]], web.sheets)
    _add_last_changes(places)
    stages = [
        {
            "kind": kind,
            "count": len(by_kind[key]),
            "places": [(places[place], _REASONS[thread.places[place]]) for place in by_kind[key][:PLACES_SHOWN]],
        }
        for key, kind in KINDS.items()
        if by_kind[key]
    ]
    sifs = list(Sif.objects.filter(id__in=many(thread.sifs)).prefetch_related("plant"))
    actions = _actions(thread.places)
    needs = sif_needs(plant, [sif.id for sif in sifs[:_OTHERS_SHOWN]])
    studies = list(dict.fromkeys(web.sheets[place.sheet].study for place in thread.places))
    return {
        "entries": [(capfirst(entry._meta.verbose_name), entry) for entry in subject.entries],
        "analyses": [stage for stage in stages if not stage["kind"].watches_plant],  # type: ignore[attr-defined]
        "sifs": [(sif, needs.get(str(sif.id))) for sif in sifs[:_OTHERS_SHOWN]],
        "sif_count": len(sifs),
        "proofs": [stage for stage in stages if stage["kind"].watches_plant],  # type: ignore[attr-defined]
        "logs": list(_logs([*subject.entries, *sifs])),
        "actions": list(actions[:PLACES_SHOWN]),
        "action_count": actions.count(),
        "signed": _signed(plant, studies, sifs),
    }


def _logs(entries: list[Registered]) -> Iterable[dict[str, Any]]:
    """What the plant records of these entries outside any study, such as proof tests."""
    for model in apps.get_models():
        if issubclass(model, Tracked) and model.history_scope[0] == "plant" and not issubclass(model, Registered):
            found = pointing_to(model, entries)
            if count := found.count():
                fields = [field for field in model._meta.fields if field.name not in ("id", "plant")]
                first = found.select_related(*(field.name for field in fields if field.is_relation))[:_LOG_SHOWN]
                yield {
                    "title": capfirst(model._meta.verbose_name),
                    "count": count,
                    "headings": [capfirst(field.verbose_name) for field in fields],
                    "rows": [[shown(record, field) for field in fields] for record in first],
                }


def _actions(places: Iterable[Place]) -> QuerySet[Action]:
    rows, sheets = [p.row for p in places if p.row], [p.sheet for p in places if not p.row]
    links = ActionLink.objects.order_by().values_list("action", flat=True)
    found = links.filter(row__in=many(rows)).union(links.filter(sheet__in=many(sheets)))
    return Action.objects.filter(id__in=many(found)).select_related("study").order_by("study__code", "number")


def _signed(plant: Plant, studies: list[Study], sifs: list[Sif]) -> list[dict[str, Any]]:
    signed, needs, by_id = signed_studies(plant, *studies), signed_needs(studies), {str(sif.id): sif for sif in sifs}
    in_force = Revision.objects.filter(id__in=[found.revision for found in signed.values()])
    revisions = {one.study_id: one for one in in_force.select_related("study").prefetch_related("signatures")}
    return [
        {
            "study": study,
            "revision": revisions.get(study.id),
            "needs": [(sif, own[key]) for key, sif in by_id.items() if key in own],
            "is_outdated": study.id in signed and bool(signed[study.id].causes),
        }
        for study in studies
        for own in [needs.get(study.id, {})]
    ]
