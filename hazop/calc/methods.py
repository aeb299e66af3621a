from pydantic import NonNegativeInt

from hazop.calc.rating import Rating, Reading, read_sil
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.methods import Input, Method


class HazopInput(Input):
    consequence: dict[str, int | None] | None = None
    likelihood: int | None = None
    barriers: NonNegativeInt | None = None


def _hazop(given: HazopInput) -> Reading:
    return read_sil(DEFAULT, Rating(given.consequence or {}, given.likelihood), given.barriers)


METHODS = [Method("hazop", "Read a scenario's SIL in the default matrices", HazopInput, _hazop)]
