"""The paths of an event tree, which must cover every case exactly once."""

from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

from lopa.calc.trees.model import EventTree, Path
from silapp.calc.messages import Message, Refusal

MAX_BRANCH_POINTS = 50
MAX_PATHS = 1024

# Where no rule applies, the remaining branch points are all asked, unless that would fill pages.
_ASKED_WITHOUT_RULE = 5


class Case(NamedTuple):
    answers: dict[str, bool]
    rule: str
    """Empty if none applies."""


def cases(names: list[str], rules: Mapping[str, Mapping[str, bool]]) -> list[Case]:
    """The paths, in order, that tell the rules apart. A rule applies wherever its answers are given.

    A refusal of two rules that overlap has the later one as its field.

    >>> [(case.answers, case.rule) for case in cases(["B", "C"], {"safe": {"B": False}})]
    [({'B': False}, 'safe'), ({'B': True, 'C': False}, ''), ({'B': True, 'C': True}, '')]
    """
    _check_size(len(names), 0)
    found = list(islice(_cases(names, rules, {}), MAX_PATHS + 1))
    _check_size(len(names), len(found))
    return found


def _cases(names: list[str], rules: Mapping[str, Mapping[str, bool]], so_far: dict[str, bool]) -> Iterator[Case]:
    asked = [name for name in names if any(name in answers for answers in rules.values())]
    if not rules and len(names) <= _ASKED_WITHOUT_RULE:
        asked = names
    if not asked:
        if len(rules) > 1:
            raise Refusal(_overlap(so_far), list(rules)[-1])
        yield Case(so_far, next(iter(rules), ""))
        return
    name = asked[0]
    for yes in (False, True):
        fitting = {rule: answers for rule, answers in rules.items() if answers.get(name, yes) == yes}
        yield from _cases(names[names.index(name) + 1 :], fitting, {**so_far, name: yes})


def _overlap(answers: dict[str, bool]) -> Message:
    return Message("Two paths cover this case: {answers}.", answers=describe(answers))


def _check_size(points: int, paths: int) -> None:
    if points > MAX_BRANCH_POINTS or paths > MAX_PATHS:
        raise Refusal(
            Message(
                "An event tree can have at most {points} branch points and {paths} paths.",
                points=MAX_BRANCH_POINTS,
                paths=MAX_PATHS,
            )
        )


def ordered_paths(tree: EventTree) -> list[Path]:
    """From the top of the drawing down, with no before yes, and answers in the branch points' order."""
    names = [point.name for point in tree.branch_points]
    _check_size(len(names), len(tree.paths) or 2 ** len(names))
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
            raise Refusal(_overlap(so_far))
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
