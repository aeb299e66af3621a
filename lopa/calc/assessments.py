"""The smaller ways to set a SIL (Johansson 2006, 2.1 and chapter 4). Each turns answers into a `Judgement`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from lopa.calc.formulas import Formula, times
from lopa.calc.layouts import CLASSIC_GRAPH, CONSEQUENCE_ONLY, UNIFORM
from lopa.calc.tables import Layout, Place
from lopa.calc.working import PER_YEAR
from silapp.calc.calibration import Basis, Calibration, matrix_name
from silapp.calc.messages import Message
from silapp.calc.numbers import at_most
from silapp.calc.requirements import need_to_tolerate
from silapp.calc.sil import HIGHEST_SIL, INCOMPLETE, MATRIX_SYMBOLS, Need, Outcome, highest
from silapp.calc.working import Result, Step

LOSSES = ("loss_people", "loss_property", "loss_environment", "loss_production")
COSTS = tuple(f"cost_sil_{sil}" for sil in range(1, HIGHEST_SIL + 1))

QUESTIONS = {
    "consequence_level": Message("Consequence"),
    "judged_sil": Message("The team's SIL"),
    "consequence_class": Message("Consequence class K"),
    "likelihood": Message("Likelihood class S, as if no barrier existed"),
    "likelihood_with_barriers": Message("Likelihood class S, with the barriers in place"),
    "barriers": Message("Number of independent barriers"),
    "graph_c": Message("Consequence C"),
    "graph_f": Message("Occupancy F"),
    "graph_p": Message("Avoidance P"),
    "graph_w": Message("Likelihood W"),
    "accident_per_year": Message("Accident frequency without the SIF, per year"),
    "intolerable_per_year": Message("Intolerable above, per year"),
    "acceptable_per_year": Message("Broadly acceptable up to, per year"),
    "proposed_sil": Message("Proposed SIL"),
    "loss_people": Message("Loss in one accident: people"),
    "loss_property": Message("Loss in one accident: property"),
    "loss_environment": Message("Loss in one accident: environment"),
    "loss_production": Message("Loss in one accident: production"),
    **{key: Message("Yearly cost of SIL {sil}", sil=sil) for sil, key in enumerate(COSTS, start=1)},
}

Answers = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Judgement(Result):
    need: Need = INCOMPLETE
    missing: tuple[Message, ...] = ()
    place: Place | None = None
    """In the method's table."""


@dataclass(frozen=True)
class Way:
    questions: tuple[str, ...]
    judge: Callable[[Calibration, Answers, str], Judgement]
    """Gets every answer, and the team's reasoning."""
    layout: Layout | None = None
    only_raises: bool = False


def assess(calibration: Calibration, method: str, answers: Answers, reason: str) -> Judgement:
    """
    >>> from silapp.calc.default_calibration import DEFAULT
    >>> assess(DEFAULT, "matrix_3d", {"consequence_class": 5, "likelihood": 1, "barriers": 1}, "").need.sil
    2
    """
    if method not in WAYS:
        return Judgement(missing=(Message("the method"),))
    way = WAYS[method]
    missing = tuple(QUESTIONS[key] for key in way.questions if not _is_answered(calibration, key, answers.get(key)))
    return Judgement(missing=missing) if missing else way.judge(calibration, answers, reason.strip())


def _is_answered(calibration: Calibration, key: str, answer: Any) -> bool:
    """A class from a calibration that had more of them is no answer."""
    if answer is None:
        return False
    if key.startswith("likelihood"):
        return bool(answer <= len(calibration.likelihoods))
    return key != "consequence_class" or answer <= calibration.consequence_classes


def _in_table(layout: Layout, *questions: str) -> Way:
    def judge(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
        table = layout.stored(calibration)
        if table is None:
            return Judgement(missing=(layout.absence,))
        place = tuple(answers[key] - 1 for key in questions) or (0,)
        cell, name = table.cell(place), layout.name_of(calibration, table, place)
        where = Message("{cell} reads “{symbol}” ({basis})", cell=name, symbol=cell.value, basis=cell.basis.label)
        need = layout.symbols[cell.value]
        warnings = (UNCONFIRMED,) if cell.basis is Basis.UNCONFIRMED else ()
        return Judgement(need=need, place=place, steps=(Step(layout.title, where, need.label),), warnings=warnings)

    return Way(questions, judge, layout)


UNCONFIRMED = Message("The cell that was read is unconfirmed. A safety manager should check it in the calibration.")


def _judgement(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
    if not reason:
        return Judgement(missing=(Message("the team's reasoning"),))
    return Judgement(need=MATRIX_SYMBOLS[answers["judged_sil"]])


def _matrix(calibration: Calibration, k: int, s: int, barriers: int) -> Judgement:
    cell, index = calibration.cell(k, s, barriers), calibration.matrix_index(barriers)
    matrix, need = matrix_name(index, len(calibration.matrices)), MATRIX_SYMBOLS[cell.value]
    where = Message("K{k}/S{s} in “{matrix}” ({basis})", k=k, s=s, matrix=matrix, basis=cell.basis.label)
    return Judgement(
        need=need, place=(index, k, s), steps=(Step(Message("SIL read in the matrix"), where, need.label),)
    )


def _matrix_2d(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
    # The barriers are in the likelihood already, so none is counted again.
    return _matrix(calibration, answers["consequence_class"], answers["likelihood_with_barriers"], 0)


def _matrix_3d(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
    return _matrix(calibration, answers["consequence_class"], answers["likelihood"], answers["barriers"])


def _alarp(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
    """The proposed SIL, raised until the risk is no longer intolerable."""
    accident, upper, lower = (float(answers[key]) for key in WAYS["alarp"].questions[:3])
    proposed = Need(Outcome.ASSESSED, answers["proposed_sil"])
    need = highest([proposed, need_to_tolerate(accident / upper)])
    sils = range(HIGHEST_SIL + 1 if need.sil is None else need.sil + 1)
    found = Judgement(need=need, steps=tuple(_region_step(sil, accident, upper, lower) for sil in sils))
    if need != proposed:
        found = replace(found, warnings=(Message("The proposed SIL leaves the risk intolerable."),))
    if need.sil is not None and not at_most(accident / 10**need.sil, lower) and not reason:
        wanted = Message("a justification of why more reduction is not reasonably practicable")
        return replace(found, need=INCOMPLETE, missing=(wanted,))
    return found


def _region_step(sil: int, accident: float, upper: float, lower: float) -> Step:
    left = accident / 10**sil
    if not at_most(left, upper):
        region = Message("intolerable")
    else:
        region = Message("broadly acceptable") if at_most(left, lower) else Message("ALARP region")
    formula = Message(
        "{product} = {left} {unit}", product=Formula(times([accident, 10.0**-sil])), left=left, unit=PER_YEAR
    )
    return Step(Need(Outcome.ASSESSED, sil).label, formula, region)


def _financial(calibration: Calibration, answers: Answers, reason: str) -> Judgement:
    """The SIL with the lowest yearly sum of expected loss and cost. A tie goes to the safer."""
    accident, loss = float(answers["accident_per_year"]), float(sum(answers[key] for key in LOSSES))
    costs = [0.0, *(float(answers[key]) for key in COSTS)]
    totals = [accident * loss / 10**sil + cost for sil, cost in enumerate(costs)]
    best = max(sil for sil, total in enumerate(totals) if at_most(total, min(totals)))
    steps = [
        Step(
            Need(Outcome.ASSESSED, sil).label,
            Formula(f"{times([accident, 10.0**-sil, loss])} + {times([cost])}"),
            total,
            Message("per year, the lowest") if sil == best else PER_YEAR,
        )
        for sil, (cost, total) in enumerate(zip(costs, totals, strict=True))
    ]
    return Judgement(need=Need(Outcome.ASSESSED, best), steps=tuple(steps))


WAYS = {
    "uniform": _in_table(UNIFORM),
    "consequence_only": _in_table(CONSEQUENCE_ONLY, "consequence_level"),
    "judgement": Way(("judged_sil",), _judgement),
    "matrix_2d": Way(("consequence_class", "likelihood_with_barriers"), _matrix_2d),
    "matrix_3d": Way(("consequence_class", "likelihood", "barriers"), _matrix_3d),
    "classic_graph": _in_table(CLASSIC_GRAPH, "graph_c", "graph_f", "graph_p", "graph_w"),
    "alarp": Way(("accident_per_year", "intolerable_per_year", "acceptable_per_year", "proposed_sil"), _alarp),
    "financial": Way(("accident_per_year", *LOSSES, *COSTS), _financial, only_raises=True),
}
