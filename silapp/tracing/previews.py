"""Finds what a change would do by making it in a transaction that is then rolled back."""

import hashlib
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import ProtectedError, RestrictedError

from silapp.accounts.models import User
from silapp.calc.requirements import Requirement, needs_by_sif
from silapp.calc.sil import Need
from silapp.comparing.results import ResultChange, SifChange, result_changes, sif_changes
from silapp.history.changes import change
from silapp.plants.models import Barrier, Plant, Sif
from silapp.sheets.draft import DraftStudy
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import SheetContent
from silapp.sheets.summaries import sif_needs
from silapp.studies.models import Study
from silapp.tracing.subjects import pointing_to


@dataclass
class Impact:
    sifs: list[SifChange] = field(default_factory=list)
    results: list[ResultChange] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not (self.sifs or self.results)

    @property
    def fingerprint(self) -> str:
        told = [(c.sheet.id, c.row, c.label, c.before, c.after) for c in self.results]
        return hashlib.sha256(repr((self.sifs, told)).encode()).hexdigest()[:16]


class Unconfirmed(Exception):
    def __init__(self, impact: Impact) -> None:
        self.impact = impact


@contextmanager
def confirmed(plant: Plant, subject: uuid.UUID, seen: str) -> Iterator[None]:
    """Raises `Unconfirmed` if the block changes results, unless they are those whose fingerprint was `seen`."""
    with measured(plant, subject) as impact:
        yield
    if not impact.is_empty and impact.fingerprint != seen:
        raise Unconfirmed(impact)


@contextmanager
def measured(plant: Plant, subject: uuid.UUID) -> Iterator[Impact]:
    """What the block does to the results that rest on a register entry or a study. Hold the plant's lock."""
    impact, needs = Impact(), sif_needs(plant)
    drafts = {study: _loaded(study) for study in plant.studies.all()}
    before = {study: _with_links(draft) for study, draft in drafts.items() if _may_rest_on(draft, str(subject))}
    yield impact
    after = {study: _with_links(_loaded(study)) for study in before}
    codes = {study.code for study in before}
    elsewhere = [one for need in needs.values() for one in (*need.standing, *need.replaced) if one.study not in codes]
    impact.sifs = sif_changes(
        {sif: found.need for sif, found in needs.items()},
        _needs([*elsewhere, *(one for draft in after.values() for one in draft.requirements)]),
        {str(sif.id): sif.name for sif in Sif.objects.filter(plant=plant)},
    )
    impact.results = [one for study in before for one in result_changes(before[study], after[study], with_figures=True)]


def _loaded(study: Study) -> DraftStudy:
    draft = DraftStudy(study)
    draft.load(draft.sheets)
    return draft


def _with_links(draft: DraftStudy) -> DraftStudy:
    """After this it reads nothing more from the database, so later writes cannot reach it."""
    for sheet in draft.sheets:
        sheet.head["linked"] = sheet.linked
    return draft


def _may_rest_on(draft: DraftStudy, subject: str) -> bool:
    is_used = any(subject in entries for entries in draft.content["registers"].values())
    return is_used or subject == draft.study["id"] or any(sheet.kind.watches_plant for sheet in draft.sheets)


def _needs(requirements: list[Requirement]) -> dict[str, Need]:
    return {sif: found.need for sif, found in needs_by_sif(requirements).items()}


def without(barrier: Barrier, user: User) -> Impact:
    """What would happen if the barrier were not there. Nothing is kept, so anyone may ask."""
    with change(user, barrier.plant, role=None), transaction.atomic():
        with measured(barrier.plant, barrier.id) as impact:
            # In a tree it must stay and fail for certain: leaving it out under an OR gate would lower the risk.
            Barrier.objects.filter(id=barrier.id).update(pfd=1)
            for record in _listings(barrier):
                with suppress(ProtectedError, RestrictedError):
                    record.delete()
        transaction.set_rollback(True)
    return impact


def _listings(barrier: Barrier) -> Iterator[SheetContent]:
    for model in {model for kind in KINDS.values() if not kind.has_outline for model in kind.models}:
        yield from pointing_to(model, [barrier])
