"""From a rating to a SIL or a screening level (Johansson 2006, 5.1 and 5.2)."""

from collections.abc import Mapping
from dataclasses import dataclass

from silapp.calc.calibration import Basis, Calibration, matrix_name
from silapp.calc.messages import Message, Refusal
from silapp.calc.sil import INCOMPLETE, MATRIX_SYMBOLS, Need, Outcome
from silapp.calc.working import Result, Step


@dataclass(frozen=True)
class Rating:
    """A team's judgement, made as if no barrier existed. None is a blank."""

    consequence: Mapping[str, int | None]
    likelihood: int | None


@dataclass(frozen=True, kw_only=True)
class Reading(Result):
    inputs: Rating
    barriers: int | None
    consequence_class: int | None
    outcome: Outcome
    sil: int | None
    basis: Basis | None
    needs_detailed_analysis: bool
    missing: tuple[Message, ...]

    @property
    def need(self) -> Need:
        return Need(self.outcome, self.sil)


@dataclass(frozen=True, kw_only=True)
class ScreeningReading(Result):
    inputs: Rating
    consequence_class: int | None
    level: str | None
    """None while the rating is incomplete."""
    missing: tuple[Message, ...]

    @property
    def goes_on(self) -> bool:
        return self.level in ("medium", "high")


def read_sil(calibration: Calibration, rating: Rating, barriers: int | None) -> Reading:
    """Read the SIL at K and S in the matrix for this many independent barriers.

    Row 2 of Bilaga 3:

    >>> from silapp.calc.default_calibration import DEFAULT
    >>> read_sil(DEFAULT, Rating({"health": 5, "environment": 3, "property": 2}, 1), 1).sil
    2
    """
    check_rating(calibration, rating)
    k, s = _consequence_class(calibration, rating), rating.likelihood
    need, basis = INCOMPLETE, None
    steps = [_class_step(calibration, rating, k)]
    if k is not None and s is not None and barriers is not None:
        cell = calibration.cell(k, s, barriers)
        need, basis = MATRIX_SYMBOLS[cell.value], cell.basis
        matrix = matrix_name(calibration.matrix_index(barriers), len(calibration.matrices))
        where = Message("K{k}/S{s} in “{matrix}” ({basis})", k=k, s=s, matrix=matrix, basis=basis.label)
        steps.append(Step(Message("SIL read in the matrix"), where, need.label))
    # One class is enough to know that the analysis is due, however the others turn out.
    worst_given = max(filter(None, rating.consequence.values()), default=0)
    high_sil = need is not INCOMPLETE and need.rank >= calibration.detailed_from_sil
    no_count = (Message("the number of barriers"),) if barriers is None else ()
    return Reading(
        inputs=rating,
        barriers=barriers,
        consequence_class=k,
        outcome=need.outcome,
        sil=need.sil,
        basis=basis,
        needs_detailed_analysis=worst_given >= calibration.detailed_from_class or high_sil,
        missing=_missing(calibration, rating) + no_count,
        steps=tuple(steps),
        warnings=_advice(calibration, rating),
    )


def read_screening(calibration: Calibration, rating: Rating) -> ScreeningReading:
    check_rating(calibration, rating)
    k, s = _consequence_class(calibration, rating), rating.likelihood
    return ScreeningReading(
        inputs=rating,
        consequence_class=k,
        level=calibration.screening[s - 1][k - 1].value if k and s else None,
        missing=_missing(calibration, rating),
        steps=(_class_step(calibration, rating, k),),
    )


def check_rating(calibration: Calibration, rating: Rating) -> None:
    keys = [category.key for category in calibration.categories]
    for key, value in rating.consequence.items():
        if key not in keys:
            message = Message("“{key}” is not a category. Use {keys}.", key=key, keys=keys)
            raise Refusal(message, "consequence")
        _check_class(value, calibration.consequence_classes, f"consequence.{key}")
    _check_class(rating.likelihood, len(calibration.likelihoods), "likelihood")


def _check_class(value: int | None, highest: int, field: str) -> None:
    if value is not None and not 1 <= value <= highest:
        message = Message("There is no class {value}. Use 1 to {highest}.", value=value, highest=highest)
        raise Refusal(message, field)


def _consequence_class(calibration: Calibration, rating: Rating) -> int | None:
    classes = [rating.consequence.get(category.key) for category in calibration.categories]
    return None if None in classes else max(filter(None, classes))


def _class_step(calibration: Calibration, rating: Rating, k: int | None) -> Step:
    given = ", ".join(f"{c.letter} {rating.consequence.get(c.key) or '?'}" for c in calibration.categories)
    return Step(Message("Consequence class K"), f"max({given})", k)


def _missing(calibration: Calibration, rating: Rating) -> tuple[Message, ...]:
    blank = [c.letter for c in calibration.categories if rating.consequence.get(c.key) is None]
    missing = [Message("K for {letters}", letters=blank)] if blank else []
    if rating.likelihood is None:
        missing.append(Message("the likelihood S"))
    return tuple(missing)


def _advice(calibration: Calibration, rating: Rating) -> tuple[Message, ...]:
    if rating.likelihood != len(calibration.likelihoods):
        return ()
    return (Message("S is at its highest. See whether the control system can make the event rarer."),)
