"""The propylene system as a study. It holds the inputs only: the user presses Calculate."""

from django.utils.translation import gettext as _

from qra import models
from qra.calc.inputs import Release
from qra.examples import propylene
from qra.filling import append
from qra.vocabulary import GROUPS
from silapp.calc.messages import Message
from silapp.examples import Demo
from silapp.history.changes import change
from silapp.sheets.filling import add_sheet
from silapp.studies.models import Sheet, Study
from silapp.web.wording import say


def add_study(demo: Demo) -> None:
    source = say(propylene.EQUIPMENT_NOTE)
    plant = demo.plant("KRACKER", _("Cracker (example)"), source)
    study = demo.study(plant, "PROPEN-QRA", _("Off-site risk of the propylene refrigeration"), source)
    with change(demo.scribe, study):
        add_propylene(study)


def add_propylene(study: Study) -> Sheet:
    given, name = propylene.analysis(), _(propylene.NAME)
    sheet = add_sheet(
        study,
        "qra",
        title=name,
        description=_bilingual(propylene.EQUIPMENT_NOTE),
        weather_source=_bilingual(propylene.WEATHER_NOTE),
        population_source=_bilingual(propylene.POPULATION_NOTE),
    )
    choices = {group: getattr(given, group).model_dump() for group in GROUPS}
    models.Site.objects.filter(sheet=sheet).update(
        choices=choices, distances_m=propylene.DISTANCES_M, represented=propylene.REPRESENTED
    )
    (installation,) = append(sheet, models.Installation, [dict(given.installations[0]) | {"name": name}])
    append(sheet, models.Holding, [dict(h) | {"installation": installation} for h in given.installations[0].holdings])
    append(sheet, models.ReleasePoint, [dict(given.points[0]) | {"name": name}])
    append(sheet, models.Corner, given.boundary)
    append(sheet, models.Place, [dict(given.housing[0]) | {"name": _("Nearest house"), "use": "housing"}])
    append(sheet, models.Item, given.equipment)
    append(sheet, models.Override, [one.model_copy(update={"reason": _(one.reason)}) for one in given.overrides])
    append(sheet, models.WeatherRow, given.weather)
    append(sheet, models.PopulationCell, given.population)
    append(sheet, models.ExpertRelease, map(_translated, propylene.EXPERT_RELEASES))
    append(sheet, models.DimensioningCase, [_translated(propylene.DIMENSIONING_RELEASE)])
    return sheet


def _translated(release: Release) -> Release:
    return release.model_copy(update={"name": _(release.name)})


def _bilingual(note: Message) -> str:
    """Nobody may take the example's surroundings for real ones, whichever language they read."""
    return "\n".join(dict.fromkeys([say(note), str(note)]))
