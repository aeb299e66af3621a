"""What the user can say about a file, and the fields that a column can be read as."""

from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, StrictInt, ValidationError

from hazop.reading.results import Contents, Notice
from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal

FIELDS = {
    "node": Message("Node"),
    "number": Message("No."),
    "variable": Message("Variable"),
    "guide_word": Message("Guide word"),
    "description": Message("Deviation"),
    "event": Message("Hazardous event"),
    "cause": Message("Causes"),
    "consequence": Message("Consequences"),
    "classes": Message("K for every category"),
    "likelihood": Message("Likelihood S"),
    "foreign_severity": Message("Severity on another scale"),
    "foreign_likelihood": Message("Likelihood on another scale"),
    "safeguards": Message("Safeguards"),
    "credited_safeguards": Message("Credited safeguards"),
    "credit": Message("Credited, yes or no"),
    "barriers": Message("Number of barriers"),
    "sil": Message("SIL"),
    "sif": Message("SIF"),
    "actions": Message("Recommended actions"),
    "owner": Message("Owner"),
    "due": Message("Due"),
    "owner_due": Message("Owner - Due"),
    "comment": Message("Comments"),
    "note": Message("Keep as a note"),
}


def fields(calibration: Calibration) -> dict[str, Message]:
    """Every choice for a column, with its label."""
    found = dict(FIELDS)
    for category in calibration.categories:
        found[f"classes:{category.key}"] = Message("K for {letter}", letter=category.letter)
        found[f"foreign_severity:{category.key}"] = Message(
            "Severity for {letter} on another scale", letter=category.letter
        )
    return found


class Corrections(BaseModel):
    """Keyed by headings and not by positions, so that it serves the next file of the same form."""

    model_config = ConfigDict(extra="forbid")

    columns: dict[str, str] = {}
    """The field for a heading."""
    scales: dict[str, dict[str, StrictInt | Literal["-"] | dict[str, StrictInt] | None]] = {}
    """For each value on a foreign scale: our class, a class for each category, or too small to rate."""
    date_order: Literal["", "dmy", "mdy", "ymd"] = ""
    skip_sheets: list[str] = []

    @classmethod
    def from_json(cls, data: Any) -> "Corrections":
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            place = [str(part) for part in error.errors()[0]["loc"][:3]]
            raise Refusal(Message("The mapping is not valid at “{place}”.", place=" / ".join(place))) from None

    def check(self, calibration: Calibration) -> None:
        known = fields(calibration)
        for heading, name in self.columns.items():
            if name not in known:
                raise Refusal(
                    Message(
                        "“{heading}” is mapped to “{name}”, which is not a field. Use {fields}.",
                        heading=heading,
                        name=name,
                        fields=list(known),
                    )
                )


@dataclass
class Job:
    """One reading of one file: what it was given, and what it has found so far."""

    calibration: Calibration
    corrections: Corrections
    contents: Contents = field(default_factory=Contents)
    _said: set[tuple[str, str]] = field(default_factory=set)

    def warn(self, cause: Message, sheet: str = "", row: int | None = None) -> None:
        self.contents.warnings.append(Notice(cause, sheet, row))

    def warn_once(self, cause: Message, sheet: str = "", row: int | None = None) -> None:
        """For what holds of a whole sheet, and is told where it is first seen."""
        key = (sheet, cause.template + repr(cause.values))
        if key not in self._said:
            self._said.add(key)
            self.warn(cause, sheet, row)
