"""What the drafts of all a plant's studies require of its SIFs.

The answer is right in any transaction, and nothing is written for it: sheets whose kept demands may be stale are
calculated on the spot.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any
from uuid import UUID

from django.db.models import Count, QuerySet

from silapp.caching.keys import among
from silapp.caching.models import Demand, Summary
from silapp.caching.parts import Kept, Part, Stage, Work, each, plain
from silapp.caching.staleness import untrusted
from silapp.calc.requirements import Requirement, SifNeed, needs_by_sif
from silapp.calc.sil import Need, Outcome
from silapp.calc.working import as_json
from silapp.database.quick import many
from silapp.history.changes import consistent_read
from silapp.plants.models import Plant, Sif
from silapp.sheets.data import Record, SheetData, StudyData
from silapp.sheets.draft import DraftStudy
from silapp.sheets.kinds import KINDS, SheetKind
from silapp.studies.models import Sheet

ROW_FACTS: list[Callable[[SheetData], dict[str, Record]]] = []
"""Each gives, by row, what a later method needs to know of the rows that set requirements."""

Content = dict[str, Any]
"""One sheet's `requirements` of one SIF, the facts of their `rows`, and the sheet's `order` in the plant."""


def sif_needs(plant: Plant, sifs: Collection[object] | None = None) -> dict[str, SifNeed]:
    """By the SIF's id, for these or for all."""
    return needs_by_sif(requirements_in(demands_on(plant.id, sifs)))


def requirements_in(demands: Iterable[Content]) -> list[Requirement]:
    return [Requirement.from_json(one) for demand in demands for one in demand["requirements"]]


def demands_on(plant_id: UUID, sifs: Collection[object] | None, asking: StudyData | None = None) -> list[Content]:
    """In the order of the studies and their sheets. Calls for one `asking` study share the drafts that are read."""
    wanted = None if sifs is None else set(map(str, sifs))
    with consistent_read():
        unsure = None if asking and not asking.trusts_kept else untrusted(plant_id, DEMANDS)
        kept = Demand.objects.filter(summary__plant_id=plant_id, **({} if wanted is None else {"sif_id__in": wanted}))
        found = [] if unsure is None else list(_contents(kept.exclude(summary__subject__in=unsure)))
        if unsure is None or unsure:
            for own in _read(_may_demand(plant_id, wanted, unsure), asking.read_elsewhere if asking else {}):
                found += [content for sif, content in own.items() if wanted is None or sif in wanted]
    return sorted(found, key=lambda content: content["order"])


def kept_for(study_id: UUID) -> list[Content]:
    """Call it in `current`."""
    return sorted(_contents(Demand.objects.filter(summary__study_id=study_id)), key=lambda content: content["order"])


def _contents(demands: QuerySet[Demand]) -> Iterable[Content]:
    return demands.values_list("content", flat=True)


def _requiring_sheets(plant_id: UUID) -> QuerySet[Sheet]:
    kinds = [key for key, kind in KINDS.items() if not kind.watches_plant]
    return Sheet.objects.filter(study__plant=plant_id, kind__in=kinds)


def _may_demand(plant_id: UUID, sifs: set[str] | None, among_these: set[UUID] | None) -> QuerySet[Sheet]:
    """A sheet can take its SIF from another sheet, but only from one in its own study."""
    sheets = _requiring_sheets(plant_id)
    if among_these is not None:
        sheets = sheets.filter(id__in=among_these)
    if sifs is None:
        return sheets
    naming = sheets_naming(sifs, [kind for kind in KINDS.values() if not kind.watches_plant])
    return sheets.filter(study__in=Sheet.objects.filter(id__in=naming).values("study"))


def sheets_naming(sifs: Collection[str], kinds: Iterable[SheetKind]) -> QuerySet[Any]:
    """The ids of the sheets that have a record which points to one of these SIFs."""
    naming = [
        model.objects.filter(**{f"{field.name}__in": many(sifs)}).order_by().values_list("sheet", flat=True)
        for kind in kinds
        for model in kind.models
        for field in model._meta.fields
        if field.related_model is Sif
    ]
    return Sheet.objects.none().order_by().values_list("id", flat=True).union(*naming)


def _read(sheets: QuerySet[Sheet], known: dict[UUID, Any]) -> Iterator[dict[str, Content]]:
    """`known` gathers the draft of each study and the demands of each sheet, by their ids."""
    for sheet in sheets.select_related("study"):
        if sheet.study_id not in known:
            known[sheet.study_id] = DraftStudy(sheet.study, gives_plant_advice=False)
        if sheet.id not in known:
            known[sheet.id] = _of_sheet(known[sheet.study_id].sheet(sheet.id))
        yield known[sheet.id]


def _of_sheet(sheet: SheetData) -> dict[str, Content]:
    by_sif = defaultdict(list)
    for requirement in sheet.analysis.requirements:
        by_sif[requirement.sif].append(requirement)
    facts = {row: found for facts_of in ROW_FACTS for row, found in facts_of(sheet).items()} if by_sif else {}
    order = [sheet.study.study["code"], sheet.head["position"], sheet.id]
    contents = {
        sif: {
            "requirements": as_json(own),
            "rows": {r.row: facts[r.row] for r in own if r.row in facts},
            "order": order,
        }
        for sif, own in by_sif.items()
    }
    return dict(plain(contents))


def _keep(work: Work) -> Kept:
    stored = Demand.objects.filter(summary=work.summary)
    old, new = {str(sif): content for sif, content in stored.values_list("sif_id", "content")}, _of_sheet(work.sheet())
    if changed := {sif for sif in old | new if old.get(sif) != new.get(sif)}:
        stored.filter(sif_id__in=changed).delete()
        Demand.add(work.summary, [{"sif_id": sif, "content": new[sif]} for sif in changed & new.keys()])
        work.changes |= {among(work.summary.study_id, DEMANDS.name), *map(key_of_demands, changed)}
    return Kept()


def key_of_demands(sif: object) -> str:
    return among(sif, "demands-on")


def _offered(summary: Summary) -> Iterable[str]:
    return map(key_of_demands, Demand.objects.filter(summary=summary).values_list("sif_id", flat=True))


def _keep_need(work: Work) -> Kept:
    sif = str(work.summary.subject)
    work.reads.add(key_of_demands(sif))
    found = sif_needs(work.plant, [sif]).get(sif)
    return Kept(found and [found.need.outcome, found.need.sil, found.is_provisional, found.tone])


def count_needs(plant: Plant) -> Counter[tuple[Need, bool, str] | None]:
    """SIFs by need, whether it is provisional, and tone. None is for those that no row names. Call it in `current`."""
    groups = NEEDS.summaries.filter(plant_id=plant.id).values_list("brief").annotate(Count("id"))
    counts: Counter[tuple[Need, bool, str] | None] = Counter()
    for brief, count in groups:
        counts[brief and (Need(Outcome(brief[0]), brief[1]), brief[2], brief[3])] += count
    return counts


DEMANDS = Part("demands", Stage.DEMANDS, _keep, _requiring_sheets, _offered)
NEEDS = Part("need", Stage.SHEETS, _keep_need, each(Sif))
