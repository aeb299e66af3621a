"""The exact probability of the top event, and its derivative by every event."""

from collections import defaultdict
from collections.abc import Mapping

from lopa.calc.trees.diagrams import Diagram, Solved


class Probabilities:
    def __init__(self, modules: list[Solved], names: list[str], given: Mapping[str, float]) -> None:
        self._modules = modules
        self._names = names
        self._true = {number: given[name] for number, name in enumerate(names)}
        self._false = {number: 1 - p for number, p in self._true.items()}
        self._at_nodes = []
        coherent = all(module.coherent for module in modules)
        for module in modules:
            function = module.function
            at_node = self._evaluate(function, [0.0, 1.0])
            self._at_nodes.append(at_node)
            p = self._true[module.top] = min(at_node[function.root], 1.0)
            # Under a NOT, 1 - p would lose a small complement to rounding.
            q = 1 - p if coherent else self._evaluate(function, [1.0, 0.0])[function.root]
            self._false[module.top] = q
        self.top = self._true[modules[-1].top]

    def derivatives(self) -> dict[str, float]:
        """By the chain rule, in one pass down through the modules."""
        slopes = defaultdict(float, {self._modules[-1].top: 1.0})
        true, false = self._true, self._false
        for module, at_node in zip(reversed(self._modules), reversed(self._at_nodes), strict=True):
            reach = [0.0] * len(at_node)
            reach[module.function.root] = slopes[module.top]
            for variable, high, low in reversed(module.function.nodes):
                weight = reach.pop()
                slopes[variable] += weight * (at_node[high] - at_node[low])
                reach[high] += weight * true[variable]
                reach[low] += weight * false[variable]
        return {name: slopes[number] for number, name in enumerate(self._names)}

    def _evaluate(self, function: Diagram, at_node: list[float]) -> list[float]:
        true, false = self._true, self._false
        for variable, high, low in function.nodes:
            at_node.append(true[variable] * at_node[high] + false[variable] * at_node[low])
        return at_node
