"""Follows the thread from a subject, back to the hazard and on to the proof."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from silapp.plants.models import Plant, Sif
from silapp.sheets.kinds import KINDS
from silapp.sheets.summaries import sif_needs, summaries
from silapp.studies.models import Study
from silapp.tracing.index import Place, index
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
    """All the drafts of a plant. Make it in `consistent_read`."""

    def __init__(self, plant: Plant) -> None:
        self.needs = sif_needs(plant)
        self.studies: dict[str, Study] = {}
        """By sheet."""
        self.entries: dict[Place, set[str]] = {}
        """The register entries that each place links to. The places come in the order of their sheets and rows."""
        self._texts: dict[Place, str] = {}
        self._links: list[tuple[Place, Place, bool]] = []
        self._proofs: set[str] = set()
        self._sifs = set(map(str, Sif.objects.filter(plant=plant).values_list("id", flat=True)))
        for study, found in summaries(plant, "thread", index).items():
            self.studies |= dict.fromkeys(found["kinds"], study)
            self._proofs |= {sheet for sheet, kind in found["kinds"].items() if KINDS[kind].watches_plant}
            self._links += [(Place(*start), Place(*end), is_loose) for start, end, is_loose in found["links"]]
            for sheet, row, entries, text in found["places"]:
                self.entries[Place(sheet, row)], self._texts[Place(sheet, row)] = set(entries), text

    def thread(self, subject: Subject) -> Thread:
        places = self._naming(subject)
        # A device is known to the proof alone, so its hazards are reached through the SIF that it serves.
        served = self._sifs_in(place for place in self._proofs_among(places) if places[place] is Reason.LINKS)
        starts = [*places, *self._linking_to(served)]
        onward = _Links((start, end) for start, end, _ in self._links).reached_from(starts)
        back = _Links((end, start) for start, end, _ in self._links).reached_from(starts)
        sifs = self._sifs_in([*starts, *onward]) | ({str(entry.id) for entry in subject.entries} & self._sifs)
        proofs = self._proofs_among(self._linking_to(sifs))
        others = dict.fromkeys([*back, *starts], Reason.LEADS_TO) | dict.fromkeys([*onward, *proofs], Reason.BUILDS_ON)
        return Thread(self._in_order(others | places), sorted(sifs))

    def touched(self, subject: Subject) -> list[Place]:
        """The places that name the subject, and those whose results rest on them."""
        places = self._naming(subject)
        onward = _Links((start, end) for start, end, is_loose in self._links if not is_loose).reached_from(places)
        proofs = self._proofs_among(self._linking_to(self._sifs_in([*places, *onward])))
        return list(self._in_order(dict.fromkeys([*onward, *proofs], Reason.BUILDS_ON) | places))

    def _proofs_among(self, places: Iterable[Place]) -> list[Place]:
        return [place for place in places if place.sheet in self._proofs]

    def _naming(self, subject: Subject) -> dict[Place, Reason]:
        pattern = subject.pattern
        in_text = [place for place, text in self._texts.items() if pattern and pattern.search(text)]
        linked = self._linking_to({str(entry.id) for entry in subject.entries})
        return dict.fromkeys(in_text, Reason.NAMES) | dict.fromkeys(linked, Reason.LINKS)

    def _linking_to(self, entries: set[str]) -> list[Place]:
        return [place for place, linked in self.entries.items() if linked & entries]

    def _sifs_in(self, places: Iterable[Place]) -> set[str]:
        given = set(places)
        within = (place for place in self.entries if place in given or Place(place.sheet) in given)
        return {entry for place in within for entry in self.entries[place]} & self._sifs

    def _in_order(self, places: dict[Place, Reason]) -> dict[Place, Reason]:
        return {place: places[place] for place in self.entries if place in places}
