"""Row numbers for an imported sheet. The file's own are kept where they can be, since other documents cite them."""

import re

from silapp.calc.references import ROW_NUMBER

_VALID = re.compile(ROW_NUMBER)


def numbers_for(given: list[str]) -> list[str]:
    """A row without a number that we can use gets one that no other row has.

    >>> numbers_for(["1", "", "2", "N-4"]), numbers_for(["3.1.1.1", "3.2.1.1"]), numbers_for(["", ""])
    (['1', '1.1', '2', '3'], ['1.1.1', '2.1.1'], ['1', '2'])
    """
    kept = [number if _VALID.fullmatch(number) else "" for number in _without_node(given)]
    taken = set(kept)
    highest = max((int(number.partition(".")[0]) for number in kept if number), default=0)
    last_kept = max((index for index, number in enumerate(kept) if number), default=-1)
    whole, part, numbers = "0", 0, []
    for index, number in enumerate(kept):
        if number:
            whole, part = number.partition(".")[0], 0
        elif index < last_kept and not given[index] and part < 1000:
            while (number := f"{whole}.{(part := part + 1)}") in taken:
                pass
        else:
            while (number := str(highest := highest % 999_999 + 1)) in taken:
                pass
        taken.add(number)
        numbers.append(number)
    return numbers


def _without_node(given: list[str]) -> list[str]:
    """PHA programs number node, deviation, cause and consequence. Here the sheet is the node."""
    numbered = [number for number in given if number]
    nodes = {number.partition(".")[0] for number in numbered}
    if len(nodes) == 1 and any(number.count(".") == 3 for number in numbered):
        return [number.partition(".")[2] for number in given]
    return given
