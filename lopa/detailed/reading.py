"""A sheet read as a whole, and calculated."""

from dataclasses import dataclass
from functools import cached_property

from lopa.calc.layers import Case, Cause, Criteria, Decision, demands, solve
from lopa.calc.layouts import DETAILED
from lopa.detailed.causes import CauseLine, read_causes
from lopa.detailed.layers import LayerLine, read_layers
from lopa.detailed.subject import SubjectLine, read_subject
from silapp.sheets.data import SheetData


@dataclass(frozen=True)
class Reading:
    subject: SubjectLine
    causes: dict[str, CauseLine]
    layers: dict[str, LayerLine]
    criteria: Criteria

    @cached_property
    def case(self) -> Case:
        every = frozenset(self.causes)
        return Case(
            self.subject.consequence_class,
            [Cause(cause.id, cause.per_year) for cause in self.causes.values()],
            [layer.as_layer(every) for layer in self.layers.values()],
            self.subject.tolerable_per_year,
        )

    @cached_property
    def decision(self) -> Decision:
        return solve(self.criteria, self.case)

    @cached_property
    def demands(self) -> dict[str, float | None]:
        return dict(zip(self.causes, demands(self.case), strict=True))

    def numbers(self, causes: frozenset[str] | set[str]) -> list[str]:
        return [cause.number for cause in self.causes.values() if cause.id in causes]


def read(sheet: SheetData, *, follows_links: bool = True) -> Reading:
    subject, calibration = read_subject(sheet), sheet.study.calibration
    causes = read_causes(sheet, subject, follows_links=follows_links)
    return Reading(
        subject,
        {cause.id: cause for cause in causes},
        {layer.id: layer for layer in read_layers(sheet, causes)},
        Criteria(calibration, DETAILED.stored(calibration)),
    )
