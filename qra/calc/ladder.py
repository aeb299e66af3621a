"""Few SLAB runs in place of many.

A footprint grows almost as a power of the amount released. So among releases that differ in little but
their size, the model runs for a ladder of them, and the rest are interpolated on logarithmic axes.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from qra.calc.footprints import STATIONS, Case, Footprint, rounded

Run = Callable[[Case], Footprint]

RUNG_RATIO = 50.0
# A toxic footprint changes its shape more with the amount than a flammable one does.
TOXIC_RUNG_RATIO = 2.5
# Over a wider span than this, a third rung is needed to see the curve bend.
STRAIGHT_SPAN = 4.0
STEADY_FROM_S = 10.0


def families(cases: Iterable[Case]) -> list[list[Case]]:
    found = defaultdict(list)
    for case in cases:
        found[_kinship(case)].append(case)
    return list(found.values())


def climb(family: list[Case], run: Run) -> dict[Case, Footprint]:
    by_amount = {case.source.amount: case for case in family}
    ratio = RUNG_RATIO if family[0].lower_limit else TOXIC_RUNG_RATIO
    rungs = {amount: run(_steady(by_amount[amount])) for amount in _rungs(sorted(by_amount), ratio)}
    return {case: _read(rungs, case) or run(case) for case in family}


def _steady(case: Case) -> Case:
    """A release that lasts is taken as endless, which spares SLAB the puff after it. `_read` checks it."""
    if case.lower_limit and (case.source.duration_s or 0) >= STEADY_FROM_S:
        return replace(case, source=replace(case.source, duration_s=math.inf))
    return case


def _kinship(case: Case) -> Case:
    source = replace(_steady(case).source, amount=0.0)
    if case.lower_limit and source.duration_s is None and source.liquid_fraction > 0.5:
        # Once most of a puff is droplets, their exact share matters little.
        source = replace(source, liquid_fraction=1.0)
    return replace(case, source=source)


def _rungs(amounts: list[float], ratio: float) -> list[float]:
    """The amounts nearest to even steps of at most this ratio, from the smallest to the largest.

    >>> _rungs([1, 2, 3, 8, 50, 90], 10)
    [1, 8, 90]
    """
    span = amounts[-1] / amounts[0]
    steps = max(math.ceil(math.log(span, ratio)), 2 if span > STRAIGHT_SPAN else 1)
    targets = np.geomspace(amounts[0], amounts[-1], steps + 1)
    return sorted({min(amounts, key=lambda amount: abs(math.log(amount / target))) for target in targets})


def _read(rungs: dict[float, Footprint], case: Case) -> Footprint | None:
    """None when the ladder cannot answer for this case."""
    amount = case.source.amount
    footprint = rungs.get(amount) or _between(rungs, amount)
    if footprint and _steady(case) != case and footprint.travel_s > (case.source.duration_s or 0):
        return None
    return footprint


def _between(rungs: dict[float, Footprint], amount: float) -> Footprint | None:
    """On a curve through all the rungs that never overshoots them."""
    from scipy.interpolate import PchipInterpolator

    usable = {size: footprint for size, footprint in rungs.items() if footprint.travel_s}
    index = bisect_left(list(rungs), amount)
    if not set(list(rungs)[index - 1 : index + 1]) <= usable.keys():
        return None
    rows = [
        [*np.log([rung.distance_m, rung.reach_m, rung.travel_s]), *rung.half_angle_deg, *rung.lethality]
        for rung in usable.values()
    ]
    row = PchipInterpolator(np.log(list(usable)), rows)(math.log(amount))
    distance_m, reach_m, travel_s = rounded(np.exp(row[:3]))
    return Footprint(
        model="slab",
        distance_m=distance_m,
        reach_m=reach_m,
        travel_s=travel_s,
        half_angle_deg=rounded(row[3 : 3 + len(STATIONS)]),
        lethality=rounded(row[3 + len(STATIONS) :]),
    )
