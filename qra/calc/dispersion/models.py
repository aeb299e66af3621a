"""The dispersion models to choose from."""

from qra.calc.dispersion.britter_mcquaid import BRITTER_MCQUAID
from qra.calc.dispersion.cloud import Air, Model, Source
from qra.calc.dispersion.gaussian import GAUSSIAN
from qra.calc.dispersion.jet import JET
from qra.calc.dispersion.slab import SLAB
from qra.calc.settings import ModelName

MODELS: dict[ModelName, Model] = {
    "slab": SLAB,
    "jet": JET,
    "britter_mcquaid": BRITTER_MCQUAID,
    "gaussian": GAUSSIAN,
}


def model_for(chosen: ModelName, source: Source, air: Air) -> ModelName:
    """The chosen model where it applies, and otherwise SLAB for dense gas and Gaussian for the rest."""
    order: tuple[ModelName, ...] = (chosen, "slab", "gaussian")
    return next(name for name in order if MODELS[name].applies(source, air))
