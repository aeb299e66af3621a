"""The HAZOP rows that a detailed analysis links to."""

from dataclasses import dataclass

from hazop.models import Cause, Safeguard, Scenario
from lopa.models import Initiator
from silapp.sheets.data import Record, SheetData


@dataclass(frozen=True)
class HazopRow:
    node: SheetData
    scenario: Record
    cause: Record
    credited: dict[str, Record]
    """The safeguards that it claims credit for, by barrier."""

    @property
    def label(self) -> str:
        return row_label(self.node.title, self.scenario["number"])

    @property
    def consequence_class(self) -> int | None:
        calibration = self.node.study.calibration
        classes = [self.scenario["severity"].get(category.key) for category in calibration.categories]
        return None if None in classes else min(int(max(classes)), calibration.consequence_classes)


def row_label(node_title: str, number: str) -> str:
    return f"{node_title} {number}"


def linked_nodes(sheet: SheetData) -> list[str]:
    """Looked up ahead, so that a study of many nodes need not be read whole."""
    links = Initiator.objects.filter(sheet_id=sheet.id).exclude(scenario=None)
    return sorted({str(node) for node in links.values_list("scenario__sheet_id", flat=True)})


def linked_rows(sheet: SheetData) -> dict[str, HazopRow]:
    """By the id of the cause on this sheet."""
    links = {cause["id"]: cause["scenario_id"] for cause in sheet.records(Initiator) if cause["scenario_id"]}
    if not links:
        return {}
    nodes = [sheet.study.sheet(node) for node in sheet.linked["nodes"]]
    sheet.study.load(nodes)
    rows, wanted = {}, set(links.values())
    for node in nodes:
        causes = {cause["id"]: cause for cause in node.records(Cause)}
        safeguards = node.grouped(Safeguard, "scenario_id")
        for scenario in node.records(Scenario):
            if scenario["id"] in wanted:
                credited = {found["barrier_id"]: found for found in safeguards[scenario["id"]] if found["is_credited"]}
                rows[scenario["id"]] = HazopRow(node, scenario, causes[scenario["cause_id"]], credited)
    return {cause: rows[scenario] for cause, scenario in links.items()}
