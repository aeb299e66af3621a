"""The sheet in Chromium and on paper."""

import os
import subprocess
import sys

from playwright.sync_api import expect

from qra import models
from tests.qra.sheets import CONTENTS
from tests.qra.test_inputs import picture
from tests.support.browser import click, saved, serious_accessibility_findings, type_cells
from tests.support.pdfs import draft_pdf, pages_of, poppler
from tests.support.plants import HOSTILE


def test_a_change_of_population_shows_its_result_by_itself_and_the_map_ranks_a_click(visit, site, member):
    site.calculate()
    page = visit(member, f"{site.sheet.get_absolute_url()}#{models.PopulationCell.objects.get().id}")
    expect(page.locator(".sheet-tabs [aria-current]")).to_have_text("Population")
    click(page, 0, "day", "population")
    type_cells(page, "50", "50")
    expect(page.locator("[data-part=lead]")).to_contain_text("50 people by day and 50 by night")
    expect(page.locator(".qra-status")).to_contain_text("Incomplete")
    saved(page)
    page.get_by_role("link", name="Results").click()
    expect(page.locator(".qra-status")).to_contain_text("Expected deaths a year: 5e-4")
    assert serious_accessibility_findings(page) == []
    page.locator("[data-ranking] path[stroke-width='2.5']").click()
    expect(page.locator("#dialog")).to_contain_text("Fireball")
    worst = site.data().analysis.risk["off_site"]["at"]
    clicked = [float(page.locator(f"#dialog [name={name}]").input_value()) for name in ("x_m", "y_m")]
    assert max(abs(a - b) for a, b in zip(worst, clicked, strict=True)) <= 2


def test_the_protocol_prints_inputs_results_and_all_that_they_rest_on(site, study):
    site.grid("overrides").add(scenario="BLEVE", frequency_per_year="2e-5", reason=HOSTILE)
    site.grid("cases").add(name="Värsta", mass_kg="20000", ignition="direct", **CONTENTS)
    site.submit(site.url("plan"), upload=picture(), plan_west_m="-100", plan_north_m="50", plan_width_m="200")
    site.calculate("compare")
    pdf = draft_pdf(study, "sv")
    text = " ".join(pages_of(pdf))
    for expected in (
        "Individrisk utanför området: 2e-5 per år Över kriteriet",
        "Förväntat antal döda per år: 6e-4",
        'BLEVE: frekvens 2e-5 per år. Skäl: <img src=x onerror="alert(1)">',
        "60; 0 (0): 30 / 30",
        "Eldklot: hela massan",
        "Andel av molnets energi som driver tryckvågen †",
        "Dimensionerande skadefall: Värsta",
    ):
        assert expected in text
    assert "jpeg" in poppler("pdfimages", pdf, "-list")


def test_this_app_adds_no_heavy_library_to_the_start():
    script = """
import django, silapp, sys
silapp.SHEET_APPS = ("qra",)
django.setup()
import silapp.urls, qra.templatetags.qra
print(sorted({"numpy", "scipy", "CoolProp", "slabx", "matplotlib", "PIL"} & set(sys.modules)))
"""
    environment = {"DJANGO_SETTINGS_MODULE": "silapp.settings"}
    found = subprocess.run([sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True)
    assert found.stdout.strip() == "[]", found.stderr
