"""The full analysis and the methods that stand in for it, as they are shown side by side."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from qra.analysis import SiteAnalysis

LABELS = {
    "full": _("Full analysis"),
    "statistical": _("Statistical representatives"),
    "by_distance": _("By distance"),
    "experts": _("Chosen by experts"),
}


def side_by_side(analysis: SiteAnalysis) -> list[dict[str, Any]]:
    """Each with its `key`, `label` and `risk`, and its expected deaths as a `share` of the full analysis'."""
    if analysis.risk is None:
        return []
    methods: list[Any] = [{"key": "full", "risk": analysis.risk}, *(analysis.comparison or {}).get("methods", [])]
    whole = _deaths(analysis.risk)
    return [
        method | {"label": str(LABELS[method["key"]]), "share": _deaths(method["risk"]) / whole if whole else None}
        for method in methods
    ]


def _deaths(risk: dict[str, Any] | None) -> float:
    return float(risk["societal"]["expected_deaths_per_year"]) if risk and risk["societal"] else 0.0
