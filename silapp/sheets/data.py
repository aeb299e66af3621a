"""A study as plain JSON values. Pages, protocols and checks read this, whether of a draft or a revision."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from django.db.models import Model
from django.template.loader import render_to_string

from silapp.calc.calibration import Calibration
from silapp.calc.findings import Finding
from silapp.calc.requirements import Requirement, SifNeed, needs_by_sif
from silapp.calc.sil import INCOMPLETE
from silapp.plants.models import Equipment, Sif, Unit
from silapp.plants.ordering import natural
from silapp.sheets.kinds import KINDS, Analysis, SheetKind
from silapp.sheets.models import ActionLink, NumberedRow
from silapp.studies.models import Action

Record = dict[str, Any]
"""A table row by column name, so a foreign key is `barrier_id`. Ids and dates are text."""


class StudyData:
    """Reads the content of a snapshot. `DraftStudy` fills the same content from the database on demand."""

    is_draft = False
    gives_plant_advice = True
    """Whether its findings include advice that rests on other studies. No result depends on that."""
    trusts_kept = True
    """Whether `linked_inputs` may take what `silapp.caching` has kept, in place of reading the records."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.content = content
        self.plant: Record = content["plant"]
        self.study: Record = content["study"]
        self._sheets = {sheet["id"]: SheetData(self, sheet) for sheet in content["sheets"]}
        self.reads: set[str] = set()
        """Keys for what has been read, for `silapp.caching`. `linked_inputs` adds those from outside the study."""
        self.read_elsewhere: dict[Any, Any] = {}
        """What `linked_inputs` has had to read of the plant's studies, so that the next sheet need not."""

    @property
    def sheets(self) -> list["SheetData"]:
        return list(self._sheets.values())

    def load(self, sheets: Iterable["SheetData"]) -> None:
        """Have these sheets' records at hand. Asking for many at once saves queries."""

    def linked_inputs(self, sheet: "SheetData") -> dict[str, Any]:
        return dict(sheet.head["linked"])

    def records(self, model: type[Model]) -> list[Record]:
        """Records of the study itself, such as its team."""
        return list(self.content["records"].get(model._meta.label_lower, []))

    def entry(self, model: type[Model], entry_id: str) -> Record:
        """A register entry that some record points to."""
        return self.content["registers"][model._meta.label_lower][entry_id]  # type: ignore[no-any-return]

    def name_of(self, model: type[Model], entry_id: str | None) -> str:
        return str(self.entry(model, entry_id)["name"]) if entry_id else ""

    def sheet(self, sheet_id: object) -> "SheetData":
        return self._sheets[str(sheet_id)]

    @property
    def summarised(self) -> list[tuple[SheetKind, list["SheetData"]]]:
        """The kinds that have a summary, each with its sheets."""
        kinds = dict.fromkeys(sheet.kind for sheet in self.sheets if sheet.kind.summary_template)
        return [(kind, [sheet for sheet in self.sheets if sheet.kind is kind]) for kind in kinds]

    @cached_property
    def calibration(self) -> Calibration:
        return Calibration.from_json(self.content["calibration"]["data"])

    @cached_property
    def actions(self) -> Mapping[str, Record]:
        return {action["id"]: action for action in self.records(Action)}

    def may_cover(self, sheet: "SheetData") -> list["SheetData"]:
        """At least the sheets that analyse any of its rows in detail."""
        return [other for other in self.sheets if other.kind.can_cover]

    @cached_property
    def requirements(self) -> list[Requirement]:
        sheets = [sheet for sheet in self.sheets if not sheet.kind.watches_plant]
        self.load(sheets)
        return [requirement for sheet in sheets for requirement in sheet.analysis.requirements]

    @cached_property
    def sif_needs(self) -> list[tuple[Record, SifNeed]]:
        """Each SIF with what this study requires of it, by name."""
        needs = [(self.entry(Sif, sif), need) for sif, need in needs_by_sif(self.requirements).items()]
        return sorted(needs, key=lambda pair: natural(pair[0]["name"]))


class SheetData:
    def __init__(self, study: StudyData, head: Record) -> None:
        self.study = study
        self.head = head
        self.id: str = head["id"]
        self.title: str = head["title"]
        self.kind: SheetKind = KINDS[head["kind"]]

    def records(self, model: type[Model]) -> list[Record]:
        """The sheet's records in one table, in the table's order."""
        if "records" not in self.head:
            self.study.load([self])
        return self.head["records"].get(model._meta.label_lower, [])  # type: ignore[no-any-return]

    def grouped(self, model: type[Model], column: str) -> dict[str, list[Record]]:
        groups = defaultdict(list)
        for record in self.records(model):
            groups[record[column]].append(record)
        return groups

    @property
    def unit(self) -> str:
        return self.study.name_of(Unit, self.head["unit_id"])

    @property
    def equipment(self) -> str:
        return self.study.name_of(Equipment, self.head["equipment_id"])

    @cached_property
    def linked(self) -> dict[str, Any]:
        return self.study.linked_inputs(self)

    @cached_property
    def analysis(self) -> Analysis:
        return self.kind.analyse(self)

    @cached_property
    def progress(self) -> tuple[int, int]:
        return self.analysis.progress

    @cached_property
    def summary_row(self) -> str:
        return self.draw_summary_row()

    def draw_summary_row(self) -> str:
        template = self.kind.summary_row_template
        return render_to_string(template, {"sheet": self}) if template else ""

    @cached_property
    def covered_rows(self) -> dict[str, "SheetData"]:
        """For each of its rows that is analysed in detail, the sheet that does so."""
        sheets = self.study.may_cover(self)
        self.study.load(sheets)
        return {row: sheet for sheet in sheets for row in sheet.covers}

    @cached_property
    def covers(self) -> list[str]:
        """The rows of other sheets that it analyses in detail."""
        return list(self.kind.covered_rows(self))

    def is_replaced(self, row: str) -> bool:
        """Whether a detailed analysis has a result that stands in for the row's own reading."""
        sheet = self.covered_rows.get(row)
        return sheet is not None and any(
            row in r.replaces and r.need != INCOMPLETE for r in sheet.analysis.requirements
        )

    @cached_property
    def findings(self) -> list[Finding]:
        """The kind's own and those of its grids."""
        from silapp.sheets.checks import grid_findings

        own = [f for f in self.analysis.findings if not (f.is_of_reading and self.is_replaced(f.row))]
        return self.in_row_order([*own, *grid_findings(self)])

    def in_row_order(self, findings: Iterable[Finding]) -> list[Finding]:
        order = {row: index for index, row in enumerate(self.numbers)}
        return sorted(findings, key=lambda finding: order.get(finding.row, -1))

    @cached_property
    def numbers(self) -> dict[str, str]:
        """Row numbers by row id, from the top."""
        grids = [grid for grid in self.kind.grids if issubclass(grid.leaf, NumberedRow)]
        return {row.id: row.record["number"] for grid in grids for row in grid.rows(self)}

    @cached_property
    def rows_numbered(self) -> dict[str, list[str]]:
        rows: dict[str, list[str]] = {}
        for row, number in self.numbers.items():
            rows.setdefault(number, []).append(row)
        return rows

    @cached_property
    def actions(self) -> dict[str, list[Record]]:
        """Actions by row id."""
        links = self.grouped(ActionLink, "row")
        return {row: [self.study.actions[link["action_id"]] for link in found] for row, found in links.items()}
