"""The decision diagrams of each module, built by oxidd and read out into plain lists."""

from dataclasses import dataclass
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from lopa.calc.trees.graph import Formula
from lopa.calc.trees.limits import Budget, TooLarge, out_of_memory
from lopa.calc.trees.modules import Module
from silapp.calc.messages import Message

FALSE, TRUE = 0, 1

# Setting up a large manager takes longer than solving most trees, so it starts from a guess and grows.
_FIRST_CAPACITY = 2**12, 2**18
_GROWTH = 8
_NODES_PER_CACHE_ENTRY = 4

# The library starts to collect garbage at 95 in each whole 100 of its capacity, in a thread whose timing varies.
_USED_PER_HUNDRED = 90
_STEPS_PER_MANAGER = 100
_NODES_MADE_PER_STEP = 16


@dataclass(frozen=True)
class Diagram:
    nodes: list[tuple[int, int, int]]
    """Variable, next node if it is true, and if not. Numbered from 2, each after those it leads to."""
    root: int


@dataclass(frozen=True)
class Solved:
    """A module's Boolean function, and its minimal cut sets as a zero-suppressed diagram."""

    top: int
    function: Diagram
    cut_sets: Diagram
    coherent: bool = True


def solve(modules: list[Module], budget: Budget, with_cut_sets: bool = True) -> list[Solved]:
    least, most = _FIRST_CAPACITY
    guess = 16 * max(len(module.variables) * len(module.formulas) for module in modules)
    solver = _Solver(budget, min(max(guess, least), most, budget.limits.nodes), with_cut_sets)
    return [_chain(module) if _is_plain(module) else solver.solve(module) for module in modules]


def _is_plain(module: Module) -> bool:
    return len(module.formulas) == 1 and module.formulas[module.top].kind in ("and", "or")


def _chain(module: Module) -> Solved:
    """A lone AND or OR needs no library, and has the same nodes in both diagrams."""
    is_and = module.formulas[module.top].kind == "and"
    nodes: list[tuple[int, int, int]] = []
    root = TRUE if is_and else FALSE
    for variable in reversed(module.variables):
        nodes.append((variable, root, FALSE) if is_and else (variable, TRUE, root))
        root = len(nodes) + 1
    diagram = Diagram(nodes, root)
    return Solved(module.top, diagram, diagram)


class _Solver:
    def __init__(self, budget: Budget, capacity: int, with_cut_sets: bool) -> None:
        self.budget = budget
        self.with_cut_sets = with_cut_sets
        self.capacity = capacity
        self.managers: dict[type, Any] = {}
        self.nodes_held = 0
        self.nodes_made: dict[type, int] = {}
        self.steps = 0
        """Of the current attempt. How far a failed one got can vary, so only the last is charged."""
        self.is_repeatable = budget.limits.is_repeatable

    def solve(self, module: Module) -> Solved:
        limits = self.budget.limits
        if len(module.variables) > limits.entangled_events:
            raise TooLarge(
                Message(
                    "The tree is too large: {count} of its events are tied together by shared inputs, "
                    "and the limit is {limit}. Split it into smaller trees.",
                    count=len(module.variables),
                    limit=limits.entangled_events,
                )
            )
        while True:
            self.steps = 0
            try:
                solved = self._solve(module)
            except DDMemoryError:
                if self.capacity >= limits.nodes:
                    raise out_of_memory(limits) from None
                self.capacity = min(self.capacity * _GROWTH, limits.nodes)
                self.managers.clear()
            else:
                self.nodes_held += len(solved.function.nodes) + len(solved.cut_sets.nodes)
                self.budget.check(steps=self.steps)
                return solved

    def _step(self, manager: Any, steps: int = 1) -> None:
        if not self.is_repeatable:
            self.budget.check()
            return
        self.steps += steps
        # Either of the two may come first, so both lead to the same: a new attempt with more room.
        if manager.gc_count() or self.budget.steps + self.steps > self.budget.limits.steps:
            raise DDMemoryError

    def _count_nodes(self, manager: Any) -> None:
        """Dead nodes count too, so that the verdict never depends on when they were collected."""
        made = manager.num_inner_nodes()
        if made > self.capacity // 100 * _USED_PER_HUNDRED:
            raise DDMemoryError
        self._step(manager, (made - self.nodes_made[type(manager)]) // _NODES_MADE_PER_STEP)
        self.nodes_made[type(manager)] = made

    def _manager(self, kind: type, variables: int) -> Any:
        """Modules take turns with the same variables, since each is read out before the next."""
        if kind not in self.managers:
            self.managers[kind] = kind(self.capacity, self.capacity // _NODES_PER_CACHE_ENTRY + 1, 1)
            self.nodes_made[kind] = 0
            self.steps += _STEPS_PER_MANAGER
        manager = self.managers[kind]
        if (lacking := variables - manager.num_vars()) > 0:
            manager.add_vars(lacking)
        return manager

    def _solve(self, module: Module) -> Solved:
        manager = self._manager(BDDManager, len(module.variables))
        terminals = manager.false(), manager.true()
        levels = {variable: level for level, variable in enumerate(module.variables)}
        function = self._read(self._build(module, manager, levels), terminals, module.variables)
        coherent = all(formula.kind not in ("not", "xor") for formula in module.formulas.values())
        if not self.with_cut_sets:
            return Solved(module.top, function, Diagram([], FALSE), coherent)
        monotone = function
        if not coherent:
            monotone = self._read(self._closure(function, manager, levels), terminals, module.variables)
        return Solved(module.top, function, self._minimal_sets(monotone, module, levels), coherent)

    def _build(self, module: Module, manager: BDDManager, levels: dict[int, int]) -> BDDFunction:
        built = {variable: manager.var(level) for variable, level in levels.items()}
        depth = dict(levels)
        for node, formula in module.formulas.items():
            # From the bottom up, each operand is laid on top of the result and does not rebuild it.
            inputs = sorted(formula.inputs, key=depth.__getitem__, reverse=True)
            depth[node] = depth[inputs[-1]] if inputs else 0
            built[node] = self._apply(formula, [built[child] for child in inputs], manager)
        return built[module.top]

    def _apply(self, formula: Formula, operands: list[BDDFunction], manager: BDDManager) -> BDDFunction:
        kind = formula.kind
        if kind == "atleast":
            return self._at_least(formula.at_least, operands, manager)
        if not operands:
            return manager.true() if kind == "and" else manager.false()
        result = ~operands[0] if kind == "not" else operands[0]
        for operand in operands[1:]:
            self._step(manager)
            result = result | operand if kind == "or" else result & operand if kind == "and" else result ^ operand
        return result

    def _at_least(self, k: int, operands: list[BDDFunction], manager: BDDManager) -> BDDFunction:
        reached = [manager.true()] + [manager.false()] * k
        for seen, operand in enumerate(operands, start=1):
            for n in range(min(k, seen), max(0, k - 1 - (len(operands) - seen)), -1):
                self._step(manager)
                reached[n] = operand.ite(reached[n - 1], reached[n])
        return reached[k]

    def _closure(self, function: Diagram, manager: BDDManager, levels: dict[int, int]) -> BDDFunction:
        """True for every superset of a cut set. It has the same minimal cut sets, and no negation."""
        built = [manager.false(), manager.true()]
        variables = {variable: manager.var(level) for variable, level in levels.items()}
        for variable, high, low in function.nodes:
            self._step(manager)
            built.append(variables[variable].ite(built[high] | built[low], built[low]))
        return built[function.root]

    def _minimal_sets(self, monotone: Diagram, module: Module, levels: dict[int, int]) -> Diagram:
        """Without negation, a set needs its variable unless it is also a minimal set without it."""
        manager = self._manager(ZBDDManager, len(levels))
        terminals = manager.empty(), manager.base()
        singletons = {variable: manager.singleton(level) for variable, level in levels.items()}
        sets = list(terminals)
        for variable, high, low in monotone.nodes:
            self._step(manager)
            without = sets[low]
            sets.append(singletons[variable].make_node(without.imp_strict(sets[high]), without))
        return self._read(sets[monotone.root], terminals, module.variables)

    def _read(self, root: Any, terminals: tuple[Any, Any], variables: list[int]) -> Diagram:
        size = root.node_count()
        if self.is_repeatable:
            self._count_nodes(root.manager)
            self._step(root.manager, size)
        self.budget.check(self.nodes_held + size, steps=0)
        numbers = {terminals[FALSE]: FALSE, terminals[TRUE]: TRUE}
        nodes: list[tuple[int, int, int]] = []
        waiting = [] if root in numbers else [(root, *root.cofactors())]
        while waiting:
            node, high, low = waiting[-1]
            if (high_number := numbers.get(high)) is None:
                waiting.append((high, *high.cofactors()))
            elif (low_number := numbers.get(low)) is None:
                waiting.append((low, *low.cofactors()))
            else:
                waiting.pop()
                numbers[node] = len(numbers)
                nodes.append((variables[node.node_var()], high_number, low_number))
        return Diagram(nodes, numbers[root])
