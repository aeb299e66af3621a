from typing import TYPE_CHECKING

from qra.calc.inputs import Analysis, Release
from qra.calc.release import Leak, release_rate
from qra.calc.scenarios import generate_scenarios
from qra.calc.selection import select_installations
from qra.calc.settings import Ambient, Constants, Settings
from qra.calc.substances import Substance
from qra.calc.weather import AVERAGE_WEATHER, WeatherClass
from silapp.calc.methods import Input, Method

if TYPE_CHECKING:
    from qra.calc.dimensioning import DimensioningCase
    from qra.calc.risk import Risk


class DispersionInput(Input):
    release: Release
    weather: WeatherClass = AVERAGE_WEATHER
    substances: list[Substance] = []
    settings: Settings = Settings()
    ambient: Ambient = Ambient()
    constants: Constants = Constants()


def _dispersion(given: DispersionInput) -> "DimensioningCase":
    from qra.calc.dimensioning import dimensioning_case

    site = Analysis(
        substances=given.substances, settings=given.settings, ambient=given.ambient, constants=given.constants
    )
    return dimensioning_case(site, given.release, given.weather)


def _qra(given: Analysis) -> "Risk":
    from qra.calc.consequences import calculate_consequences
    from qra.calc.risk import calculate_risk

    return calculate_risk(given, calculate_consequences(given))


METHODS = [
    Method("release", "The release rate through a hole or a broken pipe", Leak, release_rate),
    Method("dispersion", "How far one release reaches, by each model", DispersionInput, _dispersion),
    Method("selection", "Which installations a QRA must cover", Analysis, select_installations),
    Method("scenarios", "Loss-of-containment scenarios from an equipment list", Analysis, generate_scenarios),
    Method("qra", "Risk contours and the F/N curve of a site", Analysis, _qra),
]
