"""The credit that a frequency from another sheet has already taken, and that must not be taken again."""

from typing import NamedTuple

from hazop.node import NodeKind
from lopa.detailed.subject import read_subject
from lopa.models import Measure, Subject
from silapp.calc.messages import Message
from silapp.plants.models import Barrier
from silapp.sheets.data import SheetData

WITH_SIF = "H"
"""The row under which a detailed analysis offers its accident frequency with the SIF."""

SIF_CREDITED = Message("That frequency takes credit for the SIF being rated.")


class Spent(NamedTuple):
    barriers: frozenset[str] = frozenset()
    sifs: frozenset[str] = frozenset()


def spent_in(source: SheetData, row: str) -> Spent:
    """Through every sheet that it builds on in turn, whatever their kind."""
    sheets = {sheet.id: sheet for sheet in source.study.sheets}
    barriers, sifs, seen, waiting = set(), set(), set(), {(source.id, row)}
    while waiting:
        seen.add(offer := waiting.pop())
        sheet = sheets[offer[0]]
        # A HAZOP's likelihood is judged as if no barrier existed.
        if sheet.kind.key == NodeKind.key:
            continue
        if offer[1] == WITH_SIF and Subject in sheet.kind.models:
            sifs.add(read_subject(sheet).sif_id)
        for record in (r for model in sheet.kind.models if model is not Measure for r in sheet.records(model)):
            barriers.add(record.get("barrier_id"))
            links = (value for key, value in record.items() if key.endswith("_id") and value in sheets)
            waiting |= {(link, record.get("from_row", "")) for link in links} - seen
    known = frozenset(filter(None, barriers))
    sifs |= {source.study.entry(Barrier, barrier)["sif_id"] for barrier in known}
    return Spent(known, frozenset(filter(None, sifs)))
