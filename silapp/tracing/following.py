"""Follows the thread from a subject, back to the hazard and on to the proof."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from uuid import UUID

from django.contrib.postgres.fields import ArrayField
from django.db.models import Q, TextField
from django.db.models.functions import Cast

from silapp.caching.models import IndexedPlace
from silapp.database.quick import many
from silapp.plants.models import Plant, Sif
from silapp.sheets.demands import sheets_naming
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Sheet, Study
from silapp.tracing.index import Place
from silapp.tracing.places import PLACES
from silapp.tracing.subjects import Subject


class Reason(Enum):
    LINKS = auto()
    NAMES = auto()
    BUILDS_ON = auto()
    LEADS_TO = auto()


@dataclass(frozen=True)
class Thread:
    places: dict[Place, Reason]
    sifs: list[str]


class _Links:
    """A row shares the links of its sheet as a whole, and a whole sheet has those of all its rows."""

    def __init__(self, pairs: Iterable[tuple[Place, Place]]) -> None:
        self._by_sheet: dict[str, list[tuple[str, Place]]] = defaultdict(list)
        for start, end in pairs:
            self._by_sheet[start.sheet].append((start.row, end))

    def reached_from(self, places: Iterable[Place]) -> list[Place]:
        waiting, found = list(places), dict[Place, None]()
        while waiting:
            place = waiting.pop()
            for row, end in self._by_sheet.get(place.sheet, ()):
                if (not row or not place.row or row == place.row) and end not in found:
                    found[end] = None
                    waiting.append(end)
        return list(found)


class Web:
    """All the drafts of a plant, read as far as a thread reaches. Use it in `current(plant, Stage.PLACES)`."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self.sheets: dict[str, Sheet] = {}
        """Those of the places that have been returned, with their studies."""
        self._positions: dict[Place, int] = {}
        self._entries: dict[Place, list[str]] = {}

    def thread(self, subject: Subject) -> Thread:
        places = self._naming(subject)
        # A device is known to the proof alone, so its hazards are reached through the SIF that it serves.
        served = self._sifs_in([place for place in self._proofs_among(places) if places[place] is Reason.LINKS])
        starts = [*places, *self._linking_to(served)]
        links = self._links_near(starts)
        onward = _Links((start, end) for start, end, _ in links).reached_from(starts)
        back = _Links((end, start) for start, end, _ in links).reached_from(starts)
        sifs = self._sifs_in([*starts, *onward]) | {str(one.id) for one in subject.entries if isinstance(one, Sif)}
        proofs = self._proofs_of(sifs)
        others = dict.fromkeys([*back, *starts], Reason.LEADS_TO) | dict.fromkeys([*onward, *proofs], Reason.BUILDS_ON)
        reasons = others | places
        return Thread({place: reasons[place] for place in self.in_order(reasons)}, sorted(sifs))

    def touched(self, subject: Subject) -> list[Place]:
        """The places that name the subject, and those whose results rest on them."""
        places = list(self._naming(subject))
        firm = _Links((start, end) for start, end, is_loose in self._links_near(places) if not is_loose)
        places += firm.reached_from(places)
        return self.in_order({*places, *self._proofs_of(self._sifs_in(places))})

    def is_known(self, subject: Subject) -> bool:
        return bool(self._naming(subject))

    def with_rows(self, places: Collection[Place]) -> list[Place]:
        """These, and all the rows of those that are whole sheets."""
        return [*places, *self._find(Q(sheet_id__in=many({place.sheet for place in places if not place.row})))]

    def in_order(self, places: Collection[Place]) -> list[Place]:
        """As the studies, sheets and rows stand. Places that no longer exist are left out."""
        self._look_up(places)
        found = {place for place in places if place in self._positions}
        self._load_sheets(found)
        heads = {key: (sheet.study.code, sheet.position, key) for key, sheet in self.sheets.items()}
        return sorted(found, key=lambda place: (heads[place.sheet], self._positions[place]))

    def _find(self, wanted: Q) -> list[Place]:
        found = []
        for sheet, row, position, entries in IndexedPlace.objects.filter(wanted).values_list(
            Cast("sheet_id", TextField()), "row", "position", Cast("entries", ArrayField(TextField()))
        ):
            found.append(place := Place(sheet, row))
            self._positions[place], self._entries[place] = position, entries
        return found

    def _look_up(self, places: Iterable[Place]) -> None:
        if missing := [place for place in places if place not in self._positions]:
            self._find(at(missing))

    def _load_sheets(self, places: Iterable[Place]) -> None:
        if missing := {place.sheet for place in places} - self.sheets.keys():
            found = Sheet.objects.filter(id__in=many(missing)).order_by().only("study", "kind", "title", "position")
            for sheet in found:
                sheet.study, self.sheets[str(sheet.id)] = self._studies[sheet.study_id], sheet

    @cached_property
    def _studies(self) -> dict[UUID, Study]:
        return {study.id: study for study in self._plant.studies.all()}

    def _naming(self, subject: Subject) -> dict[Place, Reason]:
        linked = self._linking_to({str(entry.id) for entry in subject.entries})
        return dict.fromkeys(self._mentioning(subject), Reason.NAMES) | dict.fromkeys(linked, Reason.LINKS)

    def _mentioning(self, subject: Subject) -> list[Place]:
        if (pattern := subject.pattern) is None:
            return []
        may_name = Q(*(Q(*(("terms__overlap", one) for one in clues)) for clues in subject.clues), _connector="OR")
        sheets = IndexedPlace.objects.filter(may_name, summary__plant_id=self._plant.id).values_list("sheet_id")
        texts = IndexedPlace.objects.filter(subject.may_be_in("text"), sheet_id__in=many(key for (key,) in sheets))
        found = texts.values_list("sheet_id", "row", "text")
        return [Place(str(sheet), row) for sheet, row, text in found if pattern.search(text)]

    def _linking_to(self, entries: Collection[str]) -> list[Place]:
        return self._find(Q(entries__overlap=list(entries))) if entries else []

    def _links_near(self, places: Collection[Place]) -> list[tuple[Place, Place, bool]]:
        """No link leaves its study."""
        self._load_sheets(places)
        studies = {self.sheets[place.sheet].study_id for place in places}
        kept = PLACES.summaries.filter(study_id__in=studies, brief__isnull=False).values_list("brief", flat=True)
        return [(Place(*start), Place(*end), is_loose) for links in kept for start, end, is_loose in links]

    def _proofs_of(self, sifs: set[str]) -> list[Place]:
        """By the proofs' own tables, since far more rows than proofs name a SIF."""
        naming = sheets_naming(sifs, [kind for kind in KINDS.values() if kind.watches_plant]) if sifs else ()
        found = self._find(Q(sheet_id__in=many(naming)))
        return [place for place in found if not sifs.isdisjoint(self._entries[place])]

    def _proofs_among(self, places: Collection[Place]) -> list[Place]:
        self._load_sheets(places)
        return [place for place in places if KINDS[self.sheets[place.sheet].kind].watches_plant]

    def _sifs_in(self, places: Collection[Place]) -> set[str]:
        within = self.with_rows(places)
        self._look_up(within)
        entries = {entry for place in within for entry in self._entries.get(place, ())}
        return set(map(str, Sif.objects.filter(id__in=many(entries)).order_by().values_list("id", flat=True)))


def at(places: Collection[Place]) -> Q:
    """Finds these places, and perhaps the whole of their sheets."""
    return Q(sheet_id__in=many({place.sheet for place in places}), row__in={place.row for place in places})
