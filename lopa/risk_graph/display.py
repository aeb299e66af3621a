"""What the templates of a risk graph sheet show."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from django.utils.text import capfirst

from lopa.calc.layouts import RISK_GRAPH, SEVERITIES
from lopa.calc.risk_graph import HARMS
from lopa.calibration.display import TableView, table_view
from lopa.models import Hazard
from lopa.risk_graph.analysis import CONDITIONS, HazardLine, lines_of
from silapp.sheets.data import SheetData
from silapp.web.wording import say


def matrix_of(sheet: SheetData, lines: Iterable[HazardLine]) -> TableView | None:
    marks = defaultdict(list)
    for line in lines:
        for harm, label in HARMS.items():
            if place := line.reading.place(harm):
                marks[place].append(f"{line.record['number']}: {say(label)}")
    return table_view(RISK_GRAPH, sheet.study.calibration, {place: "\n".join(notes) for place, notes in marks.items()})


@dataclass(frozen=True)
class Display:
    sheet: SheetData

    def matrix(self) -> TableView | None:
        return matrix_of(self.sheet, lines_of(self.sheet).values())

    def severities(self) -> list[tuple[str, list[str]]]:
        table = RISK_GRAPH.stored(self.sheet.study.calibration)
        return [(c, [say(table.descriptions[f"{harm} {c}"]) for harm in HARMS]) for c in SEVERITIES[::-1] if table]

    def demands(self) -> list[tuple[int, str]]:
        table = RISK_GRAPH.stored(self.sheet.study.calibration)
        if table is None:
            return []
        limits = [say(float(f"{limit:.3g}")) for limit in table.limits]
        between = [f"{low} – {high}" for low, high in pairwise(limits)]
        return list(enumerate([f"< {limits[0]}", *between, f"> {limits[-1]}"], start=1))[::-1]

    def grounds(self) -> list[dict[str, object]]:
        """What each row's F and P rest on."""
        return [
            {
                "number": record["number"],
                "occupancy": dict(Hazard.Occupancy.choices).get(record["occupancy"], "?"),
                "overruled": [_label(name) for name in ("is_occupancy_in_severity", "draws_people") if record[name]],
                "avoidance": dict(Hazard.Avoidance.choices).get(record["avoidance"]),
                "conditions": [(_label(name), record[name]) for name in CONDITIONS],
            }
            for record in self.sheet.records(Hazard)
        ]


def _label(field: str) -> str:
    return str(capfirst(Hazard._meta.get_field(field).verbose_name))  # type: ignore[union-attr]
