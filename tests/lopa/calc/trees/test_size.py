import math
from bisect import bisect
from contextlib import suppress
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest

from lopa.calc.trees.fault_tree import analyse, solve_fault_tree
from lopa.calc.trees.isolation import run_isolated, run_to_the_limit
from lopa.calc.trees.limits import FULL, QUICK, TooLarge
from lopa.calc.trees.solution import Solution
from silapp.calc.messages import Refusal
from tests.lopa.calc.trees.building import entangled, tree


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
        (replace(QUICK, steps=0), "more than 0 steps"),
        (replace(FULL, entangled_events=50), "80 of its events"),
    ],
)
def test_each_limit_stops_the_analysis(limits, words):
    with pytest.raises(TooLarge, match=words):
        analyse(entangled(40), limits=limits)


def test_the_quick_limits_take_no_notice_of_the_clock(monkeypatch):
    hours = count(step=3600)
    monkeypatch.setattr("lopa.calc.trees.limits.time", SimpleNamespace(monotonic=lambda: next(hours)))
    assert analyse(entangled(8)).probability == pytest.approx(1 - 0.99**8)
    with pytest.raises(TooLarge, match="time limit"):
        analyse(entangled(8), limits=FULL)


def test_a_tree_at_the_edge_of_the_quick_limits_always_gets_the_same_verdict():
    """Near its capacity the library collects garbage in a thread of its own."""

    def fits(nodes):
        with suppress(TooLarge):
            return bool(analyse(entangled(8), limits=replace(QUICK, nodes=nodes)))
        return False

    edge = bisect(range(10_000), False, lo=100, key=fits)
    assert {(fits(edge - 1), fits(edge)) for _ in range(10)} == {(False, True)}


def test_a_stored_solution_gives_the_same_analysis():
    given = entangled(4)
    stored = Solution.model_validate_json(solve_fault_tree(given).model_dump_json())
    assert analyse(given, limits=replace(QUICK, steps=0), solution=stored) == analyse(given)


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
