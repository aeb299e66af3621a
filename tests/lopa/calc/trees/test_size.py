import math
from dataclasses import replace

import pytest

from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.isolation import run_isolated, run_to_the_limit
from lopa.calc.trees.limits import FULL, QUICK, TooLarge
from silapp.calc.messages import Refusal
from tests.lopa.calc.trees.building import tree


def entangled(n):
    """Every a is met before any b, which makes the diagram of a1·b1 + a2·b2 + … exponential."""
    a, b, pairs = ([f"{letter}{i}" for i in range(n)] for letter in "abp")
    text = f"top = and any both; any = or {' '.join(a)}; both = or {' '.join(pairs)};"
    return tree(text + ";".join(f"p{i} = and a{i} b{i}" for i in range(n)), **dict.fromkeys(a + b, 0.1))


def test_a_deep_tree_needs_no_recursion():
    depth, expected = 3000, 0.5
    text = ";".join(f"g{n + 1} = {'or' if n % 2 else 'and'} g{n} e{n}" for n in range(depth))
    for n in range(depth):
        expected = 1 - (1 - expected) * 0.7 if n % 2 else expected * 0.3
    found = analyse(tree(text, g0=0.5, **{f"e{n}": 0.3 for n in range(depth)}), limits=FULL)
    assert (found.probability, found.minimal_cut_sets) == (pytest.approx(expected), depth // 2 + 1)


def test_cut_sets_are_counted_without_listing():
    given = {f"e{n}": 0.01 for n in range(80)}
    found = analyse(tree(f"top = 40 {' '.join(given)}", **given), limits=FULL)
    assert found.cut_sets_by_order == {40: math.comb(80, 40)}
    assert len({one.events for one in found.most_likely_cut_sets}) == 10


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        (replace(FULL, nodes=5000), "memory limit of 5000"),
        (replace(FULL, seconds=0), "time limit of 0 s"),
        (replace(FULL, entangled_events=50), "80 of its events"),
    ],
)
def test_each_limit_stops_the_analysis(limits, words):
    with pytest.raises(TooLarge, match=words):
        analyse(entangled(40), limits=limits)


def test_a_tree_past_the_quick_limits_is_solved_in_a_process(monkeypatch):
    monkeypatch.setattr("lopa.calc.trees.isolation.QUICK", replace(QUICK, nodes=100))
    assert run_to_the_limit(analyse, entangled(8)).probability == pytest.approx(1 - 0.99**8)


def test_a_process_passes_on_its_refusal():
    with pytest.raises(Refusal, match="outside 0 to 1"):
        run_isolated(analyse, tree("top = or a", a=2), limits=FULL)


def test_a_process_is_ended_at_the_time_limit():
    with pytest.raises(TooLarge, match="time limit"):
        run_isolated(analyse, entangled(40), limits=replace(FULL, seconds=0.05))


def test_the_search_for_an_order_keeps_the_answer():
    """No two neighbours in a row of 60 fail in Fibonacci(62) of the 2^60 cases."""
    text = ";".join(f"g{n} = and e{n} e{n + 1}" for n in range(59))
    shuffled = " ".join(f"g{n * 7 % 59}" for n in range(59))
    found = analyse(tree(f"{text}; any = or {shuffled}; top = not any", **{f"e{n}": 0.5 for n in range(60)}))
    assert found.probability == pytest.approx(4052739537881 / 2**60, rel=1e-9)
