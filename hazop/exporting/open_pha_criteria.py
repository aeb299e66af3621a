"""A calibration as Open-PHA's risk criteria. Its risk matrix is our screening matrix."""

from typing import Any

from hazop.exporting.open_pha_schema import CATEGORIES, CRITERIA_LISTS, new_id, record, text
from silapp.calc.calibration import Calibration, Category
from silapp.calc.numbers import typeable
from silapp.plants.calibration_display import SCREENING_LABELS
from silapp.web.wording import say

_OWN_PLACE = {"health": "Safety", "environment": "Environment", "property": "Asset"}
_COLOURS = {"high": "red", "medium": "orange", "low": "green"}


def number(value: float | None) -> str:
    return "" if value is None else typeable(float(value)).upper()


class Criteria:
    def __init__(self, calibration: Calibration) -> None:
        self.calibration = calibration
        keys = [category.key for category in calibration.categories]
        free = [name for name in CATEGORIES if name not in map(_OWN_PLACE.get, keys)]
        others = dict(zip((key for key in keys if key not in _OWN_PLACE), free, strict=False))
        places = {key: _OWN_PLACE.get(key) or others.get(key) for key in keys}
        self.categories: dict[str, Category] = {p: c for c in calibration.categories if (p := places[c.key])}

    def names(self) -> dict[str, dict[str, str]]:
        return {place: {"name": text(say(c.name)), "code": text(c.letter)} for place, c in self.categories.items()}

    def rating(self, severity: dict[str, int], likelihood: int | None) -> dict[str, str]:
        """A consequence has one category there, so it gets the worst. A partial rating is given none."""
        fields = {"Likelihood_ID_Before_Safeguards": new_id("S", likelihood)} if likelihood else {}
        worst = max(severity.values()) if len(severity) == len(self.calibration.categories) else None
        place = next((p for p, category in self.categories.items() if worst and severity[category.key] == worst), None)
        if worst and place:
            fields["Consequence_Type_ID"] = new_id(place)
            fields["Consequence_Severity_ID_Before_Safeguards"] = new_id(place, worst)
            if likelihood:
                fields["Risk_Rank_ID_Before_Safeguards"] = self._rank(worst, likelihood)
        return fields

    def _rank(self, k: int, s: int) -> str:
        return new_id(self.calibration.screening[s - 1][k - 1].value)

    def lists(self) -> dict[str, list[dict[str, Any]]]:
        tolerable = {found.consequence_class: found.per_year for found in self.calibration.tolerable}
        likelihoods = list(enumerate(self.calibration.likelihoods, start=1))
        classes = [(p, k, words) for p, c in self.categories.items() for k, words in enumerate(c.classes, start=1)]
        made: dict[str, list[dict[str, Any]]] = {name: [] for name in CRITERIA_LISTS}

        def add(kind: str, *name: object, **values: Any) -> None:
            made[kind].append(record(kind, new_id(*name), **values))

        for s, found in likelihoods:
            add(
                "Likelihoods",
                "S",
                s,
                RM_Description=say(found.description),
                Frequency=number(found.upper_per_year),
                Code=s,
            )
        for place, k, words in reversed(classes):
            tmel = number(tolerable.get(k))
            add("Severities", place, k, Severity_Type=place, RM_Description=say(words), RM_Tmel=tmel, Code=k)
            for s, _likelihood in likelihoods:
                links = {"Severity_ID": new_id(place, k), "Likelihood_ID": new_id("S", s)}
                add("Intersections", place, k, s, **links, Risk_Rank_ID=self._rank(k, s))
        for priority, (level, colour) in enumerate(_COLOURS.items(), start=1):
            label = SCREENING_LABELS[level]
            add("Risk_Rankings", level, RM_Description=label, Code=label, Color=colour, Priority=priority)
        add("Consequence_Magnitudes", "magnitude")
        for place in CATEGORIES:
            add("Consequence_Classifications", place, Severity_Type=place)
            links = {"Consequence_Classification_ID": new_id(place), "Consequence_Magnitude_ID": new_id("magnitude")}
            add("Consequence_Intersections", place, "magnitude", **links)
        return {name: records or [record(name)] for name, records in made.items()}
