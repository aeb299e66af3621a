"""A fault tree's analysis together with its required SIL and a proposal, as the command gives them."""

from dataclasses import dataclass

from lopa.calc.trees.comparison import Comparison, compare, with_values
from lopa.calc.trees.fault_tree import Analysis, analyse
from lopa.calc.trees.limits import Limits
from lopa.calc.trees.model import FaultTreeInput
from lopa.calc.trees.requirement import Requirement, require


@dataclass(frozen=True, kw_only=True)
class Report(Analysis):
    requirement: Requirement
    comparison: Comparison | None
    requirement_after: Requirement | None


def report(given: FaultTreeInput, *, limits: Limits) -> Report:
    before, after = analyse(given, limits=limits, listed=given.listed_cut_sets), None
    if given.proposal is not None or given.proposed_values is not None:
        after = analyse(with_values(given.proposal or given, given.proposed_values or {}), limits=limits)
    return Report(
        **vars(before),
        requirement=require(before.frequency_per_year, given.tolerable_per_year),
        comparison=compare(before, after) if after else None,
        requirement_after=require(after.frequency_per_year, given.tolerable_per_year) if after else None,
    )
