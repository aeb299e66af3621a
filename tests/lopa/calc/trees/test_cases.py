from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lopa.calc.trees.model import BranchPoint, EventTree, InitiatingEvent, Path
from lopa.calc.trees.paths import cases, ordered_paths
from silapp.calc.messages import Refusal

NAMES = list("BCDEFG")
RULES = st.dictionaries(
    st.sampled_from("pqrs"), st.dictionaries(st.sampled_from(NAMES), st.booleans(), min_size=1, max_size=4)
)


@given(RULES)
def test_every_combination_of_answers_takes_one_path_with_the_rule_that_fits_it(rules):
    pairs = combinations(rules.values(), 2)
    if any(all(one.get(name, yes) == yes for name, yes in other.items()) for one, other in pairs):
        with pytest.raises(Refusal, match="Two paths cover"):
            cases(NAMES, rules)
        return
    found = cases(NAMES, rules)
    for answers in product((False, True), repeat=len(NAMES)):
        case = dict(zip(NAMES, answers, strict=True)).items()
        fitting = [rule for rule, wanted in rules.items() if wanted.items() <= case]
        assert [path.rule for path in found if path.answers.items() <= case] == (fitting or [""])
    paths = [Path(answers=path.answers) for path in found]
    points = [BranchPoint(name=name) for name in NAMES]
    assert (
        ordered_paths(EventTree(initiating_event=InitiatingEvent(name="A"), branch_points=points, paths=paths)) == paths
    )


def test_too_many_paths_are_refused_without_being_listed():
    names = [f"p{n}" for n in range(50)]
    rules = {str(n): {**{names[40 + bit]: bool(n >> bit & 1) for bit in range(6)}, names[n]: True} for n in range(40)}
    with pytest.raises(Refusal, match="1024 paths"):
        cases(names, rules)
