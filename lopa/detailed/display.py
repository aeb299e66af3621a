"""What the templates of a detailed analysis show."""

from dataclasses import dataclass

from lopa.calc import working
from lopa.calc.layers import Decision
from lopa.calc.layouts import DETAILED
from lopa.calc.sensitivity import Margin, margins
from lopa.calibration.display import TableView, table_view
from lopa.detailed.reading import Reading
from lopa.drawings.chart import chart
from lopa.drawings.picture import picture
from silapp.calc.messages import Message
from silapp.calc.requirements import AccidentSum, need_of
from silapp.calc.working import Step
from silapp.drawing.svg import Svg
from silapp.sheets.data import SheetData

_MARGINS_SHOWN = 12


@dataclass(frozen=True)
class MarginView:
    name: str
    is_frequency: bool
    margin: Margin

    @property
    def percent(self) -> float:
        return float(f"{100 * self.margin.share:.3g}")


@dataclass(frozen=True)
class Display:
    sheet: SheetData
    reading: Reading

    @property
    def decision(self) -> Decision:
        return self.reading.decision

    def demand(self) -> Step:
        return working.demand_step(self.reading.case, self.decision)

    def escalation(self) -> Step:
        return working.escalation_step(self.reading.case, self.decision)

    def accident(self) -> Step:
        return working.accident_step(self.decision)

    def reduction(self) -> Step:
        return working.reduction_step(self.reading.case, self.decision)

    def with_sif(self) -> Step:
        return working.with_sif_step(self.decision)

    def steps(self) -> list[Step]:
        return [self.demand(), self.escalation(), self.accident(), self.with_sif()]

    def cell_name(self) -> str:
        (calibration, table), place = self.reading.criteria, self.decision.place
        return DETAILED.name_of(calibration, table, place) if table and place else ""

    def matrix(self) -> TableView | None:
        place = self.decision.place
        return table_view(DETAILED, self.reading.criteria.calibration, {place: ""} if place else {})

    def differences(self) -> list[Message]:
        return list(working.differences(self.reading.criteria, self.decision))

    def open_points(self) -> list[Message]:
        return [finding.message for finding in self.sheet.analysis.findings if finding.is_open]

    def margins(self) -> list[MarginView]:
        reading, views = self.reading, []
        for margin in margins(reading.criteria, reading.case, self.decision)[:_MARGINS_SHOWN]:
            cause, layer = reading.causes.get(margin.id), reading.layers.get(margin.id)
            name = f"{cause.number}. {cause.name}" if cause else layer and (layer.name or layer.role_label)
            views.append(MarginView(str(name), cause is not None, margin))
        return views

    def together(self) -> AccidentSum | None:
        """Its sum with the study's other analyses of the same SIF and class, if there are any."""
        sif, k = self.reading.subject.sif_id, self.reading.subject.consequence_class
        sheets = [other for other in self.sheet.study.sheets if other.kind is self.sheet.kind]
        requirements = [r for other in sheets for r in other.analysis.requirements if r.sif == sif]
        sums = need_of(requirements).sums
        return next((found for found in sums if found.consequence_class == k and len(found.parts) > 1), None)

    def picture(self) -> Svg:
        return picture(self.reading)

    def chart(self) -> Svg:
        return chart(self.reading)
