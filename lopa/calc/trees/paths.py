"""The paths of an event tree, which must cover every case exactly once."""

from itertools import product

from lopa.calc.trees.model import EventTree, Path
from silapp.calc.messages import Message, Refusal

MAX_BRANCH_POINTS = 50
MAX_PATHS = 1024


def ordered_paths(tree: EventTree) -> list[Path]:
    """From the top of the drawing down, with no before yes, and answers in the branch points' order."""
    names = [point.name for point in tree.branch_points]
    if len(names) > MAX_BRANCH_POINTS or (len(tree.paths) or 2 ** len(names)) > MAX_PATHS:
        raise Refusal(
            Message(
                "An event tree can have at most {points} branch points and {paths} paths.",
                points=MAX_BRANCH_POINTS,
                paths=MAX_PATHS,
            )
        )
    if not tree.paths:
        combinations = product((False, True), repeat=len(names))
        return [Path(answers=dict(zip(names, answers, strict=True))) for answers in combinations]
    for path in tree.paths:
        if unknown := [name for name in path.answers if name not in names]:
            raise Refusal(Message("A path answers “{name}”, which is not a branch point.", name=unknown[0]))
    return _split(tree.paths, names, {})


def describe(answers: dict[str, bool]) -> list[Message] | Message:
    return [
        Message("{name}: yes", name=name) if yes else Message("{name}: no", name=name) for name, yes in answers.items()
    ] or Message("the initiating event")


def _split(paths: list[Path], names: list[str], so_far: dict[str, bool]) -> list[Path]:
    if not paths:
        raise Refusal(Message("No path covers this case: {answers}.", answers=describe(so_far)))
    asked = [name for name in names if any(name in path.answers for path in paths)]
    if not asked:
        if len(paths) > 1:
            raise Refusal(Message("Two paths cover this case: {answers}.", answers=describe(so_far)))
        return [Path(answers=so_far, outcome=paths[0].outcome)]
    name, *later = asked
    if not all(name in path.answers for path in paths):
        raise Refusal(
            Message(
                "After {answers}, some paths answer “{name}” and some do not.",
                answers=describe(so_far),
                name=name,
            )
        )
    return [
        found
        for yes in (False, True)
        for found in _split([p for p in paths if p.answers[name] == yes], later, {**so_far, name: yes})
    ]
