"""Jansen's four criteria together. There is no pass until all four hold."""

from dataclasses import dataclass

from silapp.calc.messages import Message
from silapp.calc.working import Result, Step
from verification.calc import limits
from verification.calc.architecture import judge_architecture
from verification.calc.demand import Operation, operation
from verification.calc.design import Design
from verification.calc.function import judge_function
from verification.calc.independence import judge_independence
from verification.calc.probability import judge_probability
from verification.calc.reliability import Reliability, reliability
from verification.calc.requirement import Criterion, Requirement, Verdict, worst


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    inputs: Requirement
    verdict: Verdict
    sil_required: int | None
    sil_achieved: int | None
    """0 if the SIF fails on function or independence, whatever its figures. None while unknown."""
    limited_by: tuple[Message, ...]
    """The names of the criteria that fail, or else of those that set the SIL achieved."""
    function: Criterion
    independence: Criterion
    architecture: Criterion
    probability: Criterion
    reliability: Reliability
    operation: Operation
    missing: tuple[Message, ...]

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return self.function, self.independence, self.architecture, self.probability


def verify(design: Design, requirement: Requirement) -> Verification:
    _check(requirement)
    figures = reliability(design)
    operating = operation(requirement.demands, design.longest_test_interval_hours)
    function, independence = judge_function(design, requirement), judge_independence(design, requirement)
    architecture = judge_architecture(design, requirement, operating.mode)
    probability = judge_probability(figures, requirement, operating)
    criteria = (function, independence, architecture, probability)
    achieved = _achieved(worst((function.verdict, independence.verdict)), architecture.sil, probability.sil)
    failing = [criterion for criterion in criteria if criterion.verdict is Verdict.FAIL]
    limiting = failing or [c for c in criteria if achieved is not None and c.sil == achieved]
    return Verification(
        inputs=requirement,
        verdict=worst(criterion.verdict for criterion in criteria),
        sil_required=requirement.need.sil,
        sil_achieved=achieved,
        limited_by=tuple(criterion.name for criterion in limiting),
        function=function,
        independence=independence,
        architecture=architecture,
        probability=probability,
        reliability=figures,
        operation=operating,
        missing=tuple(dict.fromkeys(blank for criterion in criteria for blank in criterion.missing)),
        steps=tuple(Step(c.name, c.reasons[0], c.verdict.label) for c in criteria),
        warnings=tuple(warning for part in (*criteria, operating, figures) for warning in part.warnings),
    )


def _check(requirement: Requirement) -> None:
    limits.SIL.check(requirement.need.sil, "need")
    limits.FRACTION.check(requirement.target_pfd, "target_pfd")
    limits.SECONDS.check(requirement.response_time_seconds, "response_time_seconds")
    limits.SECONDS.check(requirement.process_safety_time_seconds, "process_safety_time_seconds")


def _achieved(fitness: Verdict, by_architecture: int | None, by_probability: int | None) -> int | None:
    if fitness is Verdict.FAIL:
        return 0
    if fitness is Verdict.INCOMPLETE or by_architecture is None or by_probability is None:
        return None
    return min(by_architecture, by_probability)
