"""Results of all a plant's studies, cached for the pages that span them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.db import transaction

from silapp.calc.requirements import Requirement, SifNeed, needs_by_sif
from silapp.calc.working import as_json
from silapp.history.changes import consistent_read
from silapp.plants.models import Plant
from silapp.sheets.checks import study_findings
from silapp.sheets.draft import DraftStudy
from silapp.sheets.kinds import KINDS
from silapp.sheets.versions import plant_version, study_versions
from silapp.studies.models import Study, Summary


def summaries(
    plant: Plant, part: str, summarise: Callable[[DraftStudy], Any], *, of_all_sheets: bool = False
) -> dict[Study, Any]:
    """`summarise` of each study's draft, as JSON. It runs again only for studies that have changed.

    Give `of_all_sheets` if it reads sheets whose results depend on other studies.
    """
    with consistent_read():
        versions = study_versions(plant.id)
        if of_all_sheets:
            watching = [key for key, kind in KINDS.items() if kind.watches_plant]
            ids = plant.studies.filter(sheets__kind__in=watching).values_list("id", flat=True)
            versions |= dict.fromkeys(ids, plant_version(plant.id))
        stored = {found.study_id: found for found in Summary.objects.filter(study__plant=plant, part=part)}
        results = {}
        for study in plant.studies.all():
            summary = stored.get(study.id)
            if summary is None or summary.version != versions[study.id]:
                summary = Summary(study=study, part=part, version=versions[study.id])
                summary.data = summarise(DraftStudy(study))
                # Afterwards, so that two readers cannot fail or block each other over a cache.
                transaction.on_commit(partial(_store, summary), robust=True)
            results[study] = summary.data
        return results


def _store(summary: Summary) -> None:
    Summary.objects.bulk_create(
        [summary], update_conflicts=True, unique_fields=["study", "part"], update_fields=["version", "data"]
    )


def sif_needs(plant: Plant) -> dict[str, SifNeed]:
    """What the drafts of all studies require of each SIF, by its id."""
    found = summaries(plant, "requirements", lambda study: as_json(study.requirements))
    return needs_by_sif(Requirement.from_json(one) for many in found.values() for one in many)


def overviews(plant: Plant) -> dict[Study, dict[str, Any]]:
    return summaries(plant, "overview", _overview, of_all_sheets=True)


def _overview(study: DraftStudy) -> dict[str, Any]:
    open_points = sum(placed.finding.is_open for placed in study_findings(study))
    counts: dict[str, int] = {}
    for sheet in study.sheets:
        for k, s, *_ in sheet.analysis.placements:
            counts[f"{k}-{s}"] = counts.get(f"{k}-{s}", 0) + 1
    return {
        "done": sum(sheet.analysis.progress[0] for sheet in study.sheets),
        "rows": sum(sheet.analysis.progress[1] for sheet in study.sheets),
        "open_points": open_points,
        "matrix": counts,
    }
