from functools import partial
from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from silapp.accounts.access import Request
from silapp.api import shapes
from silapp.api.access import plant_of
from silapp.api.paging import Described, paged
from silapp.calc.requirements import SifNeed
from silapp.history.models import Entry
from silapp.plants.models import Plant, Sif
from silapp.sheets.demands import sif_needs
from silapp.studies.models import Study
from silapp.web.wording import say

router = Router(tags=["Plants"])

AFTER: Any = Query(0, ge=0, lt=2**63, description="Only entries with a higher id.")


@router.get("/plants", response=list[shapes.Plant])
@paged
def list_plants(request: Request) -> QuerySet[Plant]:
    """The plants where you have a role."""
    return request.user.plants().annotate(held_role=F("memberships__role")).order_by("code")


@router.get("/plants/{plant}", response=shapes.Plant)
def get_plant(request: Request, plant: str) -> Plant:
    """One plant, by its code."""
    return plant_of(request, plant)


@router.get("/plants/{plant}/studies", response=list[shapes.Study])
@paged
def list_studies(request: Request, plant: str) -> QuerySet[Study]:
    """The plant's studies."""
    return plant_of(request, plant).studies.select_related("calibration").defer("calibration__data")


@router.get("/plants/{plant}/sifs", response=list[shapes.Sif])
@paged
def list_sifs(request: Request, plant: str) -> Described:
    """The SIF register, with the SIL that is required of each."""
    found = plant_of(request, plant)
    return Described(Sif.objects.filter(plant=found).select_related("equipment"), partial(_sifs, found))


@router.get("/plants/{plant}/sifs/{sif}", response=shapes.Sif)
def get_sif(request: Request, plant: str, sif: UUID) -> dict[str, Any]:
    """One SIF."""
    found = plant_of(request, plant)
    return _sifs(found, [get_object_or_404(Sif, plant=found, id=sif)])[0]


@router.get("/plants/{plant}/history", response=list[shapes.Entry])
@paged
def plant_history(request: Request, plant: str, after: int = AFTER) -> QuerySet[Entry]:
    """Changes to the plant's registers, calibrations and roles, oldest first."""
    return Entry.objects.filter(plant_id=plant_of(request, plant).id, study_id=None, id__gt=after).order_by("id")


def _sifs(plant: Plant, sifs: list[Sif]) -> list[dict[str, Any]]:
    needs = sif_needs(plant, [sif.id for sif in sifs])
    return [_sif(sif, needs) for sif in sifs]


def _sif(sif: Sif, needs: dict[str, SifNeed]) -> dict[str, Any]:
    found = needs.get(str(sif.id))
    required = found and {
        "outcome": found.need.outcome,
        "sil": found.need.sil,
        "label": say(found.need.label),
        "is_provisional": found.is_provisional,
        "target_pfd": found.target_pfd,
        "governing": found.governing,
    }
    return vars(sif) | {"equipment": str(sif.equipment or ""), "required": required}
