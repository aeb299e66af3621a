"""The probability of death from a dose."""

import numpy as np
from numpy.typing import ArrayLike

from qra.calc.dispersion.cloud import Array
from qra.calc.substances import Probit

CUT_OFF = 0.01
LONGEST_TOXIC_EXPOSURE_S = 1800.0
LONGEST_HEAT_EXPOSURE_S = 20.0


def lethality(probit: ArrayLike) -> Array:
    """P = Φ(Pr − 5).

    >>> float(lethality(5.0)), round(float(lethality(2.67)), 3)
    (0.5, 0.01)
    """
    from scipy.special import ndtr

    return np.asarray(ndtr(np.asarray(probit) - 5))


def cut_off(probability: Array) -> Array:
    return np.where(probability >= CUT_OFF, probability, 0.0)


def toxic_probit(constants: Probit, mg_per_m3: ArrayLike, exposure_s: ArrayLike) -> Array:
    """Pr = a + b ln(Cⁿ t), with t in minutes."""
    minutes = np.clip(exposure_s, 1e-9, LONGEST_TOXIC_EXPOSURE_S) / 60
    log_dose = constants.n * np.log(np.maximum(mg_per_m3, 1e-300)) + np.log(minutes)
    return np.asarray(constants.a + constants.b * log_dose)


def heat_probit(w_per_m2: ArrayLike, exposure_s: float) -> Array:
    """Pr = −36.38 + 2.56 ln(q^(4/3) t)."""
    dose = np.power(w_per_m2, 4 / 3) * min(exposure_s, LONGEST_HEAT_EXPOSURE_S)
    return np.asarray(-36.38 + 2.56 * np.log(dose))


def heat_for_w_per_m2(probability: float, exposure_s: float) -> float:
    """The flux that kills this share. The Purple Book's 1 % in 20 s is at 9.8 kW/m²:

    >>> round(heat_for_w_per_m2(0.01, 20), -2)
    9800.0
    """
    from scipy.special import ndtri

    dose = np.exp((ndtri(probability) + 5 + 36.38) / 2.56)
    return float((dose / min(exposure_s, LONGEST_HEAT_EXPOSURE_S)) ** 0.75)
