"""The job that tries the thesis' four ways of doing with a few scenarios. It loads the heavy libraries."""

from collections.abc import Callable
from typing import Any

from django.urls import reverse

from qra import calculating
from qra.calc.by_distance import scenarios_by_distance
from qra.calc.consequences import Progress
from qra.calc.dimensioning import dimensioning_case
from qra.calc.inputs import Release
from qra.calc.packing import pack
from qra.calc.reduced import Reduction, deadly_scenarios, representative_scenarios, risk_of
from qra.reading import Reading, read
from silapp.calc.messages import Message, Refusal
from silapp.jobs.starting import Product, Running

# The full analysis, the statistical method, two for the method by distance, and the experts'.
_PARTS = 5


def compare(running: Running, sheet: str) -> Product:
    def part(number: int) -> Progress:
        return lambda done, total: running.report((number + done / max(total, 1)) / _PARTS)

    data = calculating.load(running.study, sheet)
    reading = read(data)
    calculating.refuse_if_any(reading.comparison_blockers)
    analysis, chosen = reading.analysis, reading.methods
    full = calculating.bring_up_to_date(running, data, part(0))
    ways: dict[str, Callable[[], Reduction]] = {
        "statistical": lambda: representative_scenarios(analysis, chosen.represented or deadly_scenarios(full)),
        "by_distance": lambda: scenarios_by_distance(analysis, chosen.distances_m, chosen.weather, part(2)),
        "experts": lambda: Reduction(releases=tuple(reading.listed("experts")), stands_for={}),
    }
    result = {
        "methods": [
            {"key": key, **_method(reading, ways[key], part(n))} for key, n in zip(ways, (1, 3, 4), strict=True)
        ],
        "cases": [{"name": release.name, **_case(reading, release)} for release in reading.listed("cases")],
    }
    calculating.store(running.user, running.study, data, "comparison", reading.keys["comparison"], result)
    return Product(next_url=reverse("sheet", args=[sheet]) + "?tab=methods")


def _method(reading: Reading, reduce: Callable[[], Reduction], progress: Progress) -> dict[str, Any]:
    """A method that cannot be tried says why, and does not stop the others."""
    try:
        reduction = reduce()
        if not reduction.releases:
            raise Refusal(Message("The method has no release to calculate with."))
        risk = risk_of(reading.analysis, reduction.releases, progress)
    except Refusal as refusal:
        return {"risk": None, "reduction": None, "refusal": pack(refusal.message)}
    kept = calculating.packed(risk, "profile", "off_site", "societal", "warnings")
    kept["contours"] = [{**vars(contour), "polygons": []} for contour in risk.contours]
    return {"risk": kept, "reduction": pack(reduction), "refusal": None}


def _case(reading: Reading, release: Release) -> dict[str, Any]:
    try:
        return {"refusal": None, **pack(dimensioning_case(reading.analysis, release, reading.methods.weather))}
    except Refusal as refusal:
        return {"refusal": pack(refusal.message), "effects": []}
