"""The trees' methods of `silapp calc`."""

from dataclasses import replace

from lopa.calc.trees.model import EventTree, FaultTreeInput
from silapp.calc.methods import Method
from silapp.calc.working import Result


def _fault_tree(given: FaultTreeInput) -> Result:
    from lopa.calc.trees.isolation import run_to_the_limit
    from lopa.calc.trees.report import report

    return run_to_the_limit(report, given)


def _fault_tree_file(content: bytes) -> Result:
    from lopa.calc.trees.fault_tree import analyse
    from lopa.calc.trees.isolation import run_to_the_limit
    from lopa.calc.trees.mef_import import read_mef

    imported = read_mef(content)
    analysis = run_to_the_limit(analyse, imported.tree)
    return replace(analysis, warnings=imported.warnings + analysis.warnings)


def _event_tree(given: EventTree) -> Result:
    from lopa.calc.trees.event_tree import analyse_event_tree
    from lopa.calc.trees.isolation import run_to_the_limit

    return run_to_the_limit(analyse_event_tree, given)


METHODS = [
    Method(
        "fault-tree",
        "Solve a fault tree, from JSON or Open-PSA XML",
        FaultTreeInput,
        _fault_tree,
        _fault_tree_file,
    ),
    Method("event-tree", "Find the frequency of each outcome of an event tree", EventTree, _event_tree),
]
