"""A study as plain JSON values. Pages, protocols and checks read this, whether of a draft or a revision."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.db.models import Model

from silapp.calc.calibration import Calibration
from silapp.calc.findings import Finding
from silapp.calc.requirements import Requirement, SifNeed, needs_by_sif
from silapp.calc.sil import INCOMPLETE
from silapp.plants.models import Equipment, Sif, Unit
from silapp.sheets.kinds import KINDS, Analysis, SheetKind
from silapp.sheets.models import ActionLink, NumberedRow
from silapp.studies.models import Action

Record = dict[str, Any]
"""A table row by column name, so a foreign key is `barrier_id`. Ids and dates are text."""


class StudyData:
    """Reads the content of a snapshot. `DraftStudy` fills the same content from the database on demand."""

    is_draft = False

    def __init__(self, content: dict[str, Any]) -> None:
        self.content = content
        self.plant: Record = content["plant"]
        self.study: Record = content["study"]
        self.sheets = [SheetData(self, sheet) for sheet in content["sheets"]]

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
        return {sheet.id: sheet for sheet in self.sheets}[str(sheet_id)]

    @property
    def summarised(self) -> list[tuple[SheetKind, list["SheetData"]]]:
        """The kinds that have a summary, each with its sheets."""
        kinds = dict.fromkeys(sheet.kind for sheet in self.sheets if sheet.kind.summary_template)
        return [(kind, [sheet for sheet in self.sheets if sheet.kind is kind]) for kind in kinds]

    @cached_property
    def calibration(self) -> Calibration:
        return Calibration.from_json(self.content["calibration"]["data"])

    @cached_property
    def actions(self) -> dict[str, Record]:
        return {action["id"]: action for action in self.records(Action)}

    @cached_property
    def covered_rows(self) -> dict[str, "SheetData"]:
        """The sheet that analyses a row in detail, by row."""
        sheets = [sheet for sheet in self.sheets if sheet.kind.can_cover]
        self.load(sheets)
        return {row: sheet for sheet in sheets for row in sheet.kind.covered_rows(sheet)}

    def is_replaced(self, row: str) -> bool:
        """Whether a detailed analysis has a result that stands in for the row's own reading."""
        sheet = self.covered_rows.get(row)
        return sheet is not None and any(
            row in r.replaces and r.need != INCOMPLETE for r in sheet.analysis.requirements
        )

    @cached_property
    def requirements(self) -> list[Requirement]:
        sheets = [sheet for sheet in self.sheets if not sheet.kind.watches_plant]
        self.load(sheets)
        return [requirement for sheet in sheets for requirement in sheet.analysis.requirements]

    @cached_property
    def sif_needs(self) -> list[tuple[Record, SifNeed]]:
        """Each SIF with what this study requires of it, by name."""
        needs = [(self.entry(Sif, sif), need) for sif, need in needs_by_sif(self.requirements).items()]
        return sorted(needs, key=lambda pair: pair[0]["name"].casefold())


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
    def findings(self) -> list[Finding]:
        """The kind's own and those of its grids, in the order of the rows."""
        from silapp.sheets.checks import grid_findings

        order = {row: index for index, row in enumerate(self.numbers)}
        own = [f for f in self.analysis.findings if not (f.is_of_reading and self.study.is_replaced(f.row))]
        return sorted([*own, *grid_findings(self)], key=lambda f: order.get(f.row, -1))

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
