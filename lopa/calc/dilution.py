"""Where the mean D hides a cause that little stands against.

D is weighted by demands, so more demands of a well-mitigated cause lower it, and can lower the matrix's reading.
"""

from lopa.calc.layers import Case, Criteria, Decision, Flow, Route, column_of, summed
from silapp.calc.sil import MATRIX_SYMBOLS, Need, highest


def undiluted(criteria: Criteria, case: Case, found: list[Flow] | None, decision: Decision) -> Need:
    """The highest need that the case could have if any of its causes were rarer."""
    table, place = criteria.table, decision.place
    if not (found and table and place) or criteria.route is Route.NUMERIC or len({f.escalation for f in found}) == 1:
        return decision.need
    worst_first = sorted(found, key=lambda flow: -flow.escalation)
    needs = [decision.need]
    for s in range(place[0] + 1):
        least = criteria.calibration.likelihoods[s - 1].upper_per_year if s else 0
        column = column_of(table, _worst_mean(worst_first, least or 0))
        needs.append(MATRIX_SYMBOLS[table.cell((s, place[1], column)).value])
    return highest(needs)


def _worst_mean(worst_first: list[Flow], demand_per_year: float) -> float:
    """The highest D that so many of the demands can have."""
    taken, left = [], demand_per_year
    for flow in worst_first:
        taken.append(Flow(min(flow.demand_per_year, left), flow.escalation))
        left -= taken[-1].demand_per_year
    return summed(taken)[1]
