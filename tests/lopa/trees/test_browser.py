from playwright.sync_api import expect

from silapp.sheets.filling import add_sheet
from tests.support.browser import cell, click, press, saved, serious_accessibility_findings, type_cells


def new_row(page, *texts):
    press(page, "Control+Enter")
    type_cells(page, *texts)


def test_bilaga_4_is_typed_as_an_outline_and_drawn_live(visit, study, member):
    page = visit(member, add_sheet(study, "fault_tree", title="Demand").get_absolute_url())
    type_cells(page, "Demand", "or")
    new_row(page, "Fire", "", "", "0,005")
    new_row(page, "Overpressure", "and")
    new_row(page, "Valve fails", "", "0.1")
    new_row(page, "Water", "", "", "0.013")
    press(page, "Alt+ArrowLeft")
    new_row(page, "Trip", "", "", "6")
    press(page, "Alt+ArrowUp")
    expect(page.locator(".tree-answer")).to_contain_text("Incomplete")
    press(page, "Alt+ArrowRight")
    saved(page)
    expect(page.locator(".tree-answer")).to_contain_text("0.618/year")
    expect(page.locator("svg .symbol-basic")).to_have_count(4)
    expect(cell(page, 2, "by_hand", "outline")).to_have_text("0.6/year")
    assert serious_accessibility_findings(page) == []

    page.locator("svg a", has_text="Valve fails").click()
    expect(page.locator("[data-grid=outline] .grid-row:has(.active)")).to_contain_text("Valve fails")
    page.get_by_role("button", name="Propose an improvement").click()
    expect(page.locator("h1")).to_contain_text("Proposal: Demand")
    click(page, 3, "probability", "outline")
    type_cells(page, "0.01")
    expect(page.locator(".tree-comparison")).to_contain_text("0.078/year")


def test_an_event_tree_is_typed_and_drawn_live(visit, study, member):
    page = visit(member, add_sheet(study, "event_tree", title="Leak").get_absolute_url())
    type_cells(page, "Leak", "", "0.01")
    new_row(page, "Ignites", "0.3")
    expect(page.locator("svg")).to_contain_text("yes 0.3")
    page.get_by_role("button", name="Add a sequence for each path").click()
    click(page, 0, "outcome", "sequences")
    page.keyboard.type("Cloud\nFire\n")
    expect(page.locator(".tree-outcomes tr", has_text="Fire")).to_contain_text("0.003")
    assert serious_accessibility_findings(page) == []
