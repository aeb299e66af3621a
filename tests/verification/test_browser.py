from playwright.sync_api import expect

from tests.support.browser import click, press, saved, serious_accessibility_findings, type_cells


def test_results_follow_typing(sif, member, scribe, visit):
    page = visit(member, sif.sheet.get_absolute_url())
    whole = page.locator(".verdict.whole")
    expect(whole).to_contain_text("PFDavg 0.01314")
    click(page, 2, "voting", "design")
    type_cells(page, "1oo2", "0,1")
    expect(whole).not_to_contain_text("PFDavg")
    click(page, 3, "device", "design")
    type_cells(page, "XV-2", "Make")
    expect(page.locator(".block-diagram")).to_contain_text("XV-2")
    expect(whole).to_contain_text("Limited by: Function")
    saved(page)
    assert serious_accessibility_findings(page) == []

    page.get_by_role("link", name="Causes and barriers").click()
    click(page, 0, "stopped_by", "causes")
    page.keyboard.type("XV-1, XV-2")
    press(page, "Enter")
    expect(whole).to_contain_text("Passes")
    scribe.add(text="Fire", consequence="Burst", severity="311", likelihood="2", sif="Trip")
    page.get_by_role("button", name="Add them").click()
    expect(page.locator("[data-grid=causes] .grid-row")).to_have_count(2)

    page.get_by_role("link", name="Calculations").click()
    expect(page.get_by_role("img", name="PFD over time")).to_be_visible()
    assert serious_accessibility_findings(page) == []
    page.get_by_role("link", name="Demand mode").click()
    expect(page.get_by_role("img", name="Hazard rate")).to_contain_text("This SIF")
