"""A site whose risk is known by hand.

One release of 20 t of propylene, 1e-5 a year, always ends in a fireball. Its radius is 3.24 · 20000^0.325 = 81 m,
and all within it die. The fence is 50 m out and 30 people live 60 m out. So the risk at the fence is 1e-5 a year,
3e-4 people die a year, and F(30) is 1e-5 / (1e-5 · (10/30)²) = 9 times the Dutch line.
"""

from django.urls import reverse

from qra import models
from qra.filling import append
from silapp.sheets.draft import DraftStudy
from silapp.sheets.filling import add_sheet
from tests.qra.calc import sites
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of
from tests.support.sheets import Scribe, run_jobs

CONTENTS = {"substance": "propylene", "phase": "liquid", "pressure_barg": "6"}


class SiteSheet:
    def __init__(self, sheet, user):
        self.sheet, self.user, self.client = sheet, user, client_of(user)

    def grid(self, key):
        return Scribe(self.user, self.sheet, key)

    def url(self, name, *arguments):
        return reverse(f"qra-{name}", args=[self.sheet.id, *arguments])

    def data(self):
        return DraftStudy(self.sheet.study).sheet(self.sheet.id)

    def risk(self):
        return self.data().analysis.results["risk"]

    def findings(self, code=None):
        return [str(found.message) for found in self.data().findings if code in (None, found.code)]

    def tab(self, key):
        parts = self.client.get(reverse("sheet-changes", args=[self.sheet.id]), {"tab": key}).json()["parts"]
        return " ".join(" ".join(parts.values()).split())

    def submit(self, url, **changes):
        return self.client.post(url, sent_by_browser(self.client.get(url)) | changes)

    def calculate(self, name="calculate"):
        response = self.client.post(self.url(name))
        run_jobs()
        return response


def small_site(study, user, title="Tank farm"):
    sheet = add_sheet(study, "qra", title=title)
    append(sheet, models.ReleasePoint, [{"name": "Tank", "x_m": 0, "y_m": 0}])
    append(sheet, models.Corner, sites.square(50))
    append(sheet, models.Release, [sites.release(name="BLEVE", mass_kg=20_000, ignition="direct")])
    append(sheet, models.WeatherRow, [row for stability in "BDF" for row in _third(stability)])
    append(sheet, models.PopulationCell, [{"x_m": 60, "y_m": 0, "day": 30, "night": 30, "size_m": 0}])
    choices = {"settings": {"fireball_share": 1, "dispersion_model": "gaussian"}, "grid": {"reach_m": 600}}
    models.Site.objects.filter(sheet=sheet).update(choices=choices)
    return SiteSheet(sheet, user)


def _third(stability):
    return sites.weather((1 / 24,) * 8, stability)
