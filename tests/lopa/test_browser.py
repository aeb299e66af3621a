from playwright.sync_api import expect

from silapp.sheets.filling import add_sheet
from tests.support.browser import cell, click, press, saved, serious_accessibility_findings, type_cells


def test_a_detailed_analysis_is_typed_in_place(visit, member, study):
    page = visit(member, add_sheet(study, "lopa", title="Rupture").get_absolute_url())
    type_cells(page, "Trip", "Rupture", "4", "1e-5")
    click(page, 0, "per_year", "causes")
    page.keyboard.type("hose")
    page.get_by_role("option", name="Hose fails = 0.1").click()
    press(page, "Tab")
    page.locator("[data-grid=after] [data-append]").click()
    type_cells(page, "ign", "Hot surfaces", "all", "1/10 years")
    expect(page.locator("[data-grid=after]")).to_contain_text("is a frequency")
    expect(cell(page, 0, "sil", "subject")).to_have_text("Incomplete")
    click(page, 0, "probability", "after")
    type_cells(page, "10 %")
    saved(page)
    expect(cell(page, 0, "sil", "subject")).to_have_text("SIL 3")
    expect(page.locator(".cell.active")).to_have_count(1)
    expect(page.locator("[data-part=foot-measures]")).to_contain_text("0.1 × 0.1")
    expect(page.locator("[data-part=panel] td.marked")).to_contain_text("2")
    expect(page.get_by_role("img", name="The frequency after each layer")).to_contain_text("Hot surfaces")
    assert serious_accessibility_findings(page) == []


def test_an_assessment_is_answered_in_its_dialog(visit, member, study):
    page = visit(member, add_sheet(study, "assessment", title="Methods").get_absolute_url())
    type_cells(page, "Overfilling", "Trip", "classic")
    click(page, 0, "answers")
    for label, value in (("Consequence C", "3"), ("Occupancy F", "2"), ("Avoidance P", "1"), ("Likelihood W", "2")):
        page.locator("#dialog").get_by_label(label).select_option(value)
    assert serious_accessibility_findings(page) == []
    page.get_by_role("button", name="Save").click()
    expect(cell(page, 0, "sil")).to_have_text("SIL 2")
    expect(page.locator("[data-part=panel] td.marked")).to_contain_text("row 1")
