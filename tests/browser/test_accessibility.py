from playwright.sync_api import expect

from silapp.plants.models import Sif
from silapp.records.freezing import freeze
from tests.support.browser import cell, click, press, saved, serious_accessibility_findings, type_cells


def fits(page):
    return page.evaluate(
        "[...document.querySelectorAll('html, #scroller')].every(box => box.scrollWidth <= box.clientWidth)"
    )


def test_the_worksheet_passes_axe_and_fits_a_laptop(visit, scribe, member, node):
    scribe.add(
        variable="Flow", consequence="Release", severity="532", likelihood="2", safeguards="+PSV", actions="See row 1"
    )
    scribe.add(0, level=2, severity="311", likelihood="3")
    page = visit(member, node.get_absolute_url(), width=1366, height=768)
    assert fits(page)
    page.get_by_role("button", name="Findings").click()
    click(page, 0, "severity")
    type_cells(page, "9")
    expect(page.locator("#problems")).to_be_visible()
    assert serious_accessibility_findings(page) == []
    click(page, 0, "barriers")
    expect(page.locator("#dialog")).to_be_visible()
    assert serious_accessibility_findings(page) == []
    press(page, "Escape", "Escape", "Tab")
    expect(page.get_by_role("button", name="Add a row")).to_be_focused()


def test_a_cell_is_edited_by_touch_on_a_tablet(visit, scribe, member, node):
    scribe.add()
    page = visit(member, node.get_absolute_url(), width=820, height=1180, has_touch=True)
    cell(page, 0, "comment").locator("..").tap()
    page.keyboard.insert_text("From a tablet")
    page.get_by_role("button", name="Add a row").tap()
    saved(page)
    assert scribe.column("comment") == ["From a tablet", ""]


def test_the_other_pages_pass_axe_and_fit_a_tablet(visit, scribe, manager, study):
    scribe.add(consequence="Release", severity="311", likelihood="3", sif="Trip", actions="Check")
    freeze(manager, study, "First", "en")
    page = visit(manager, "/", width=820, height=1180)
    paths = ["/plants/P/", "/plants/P/calibrations/1/", "/plants/P/barriers/new/", Sif.objects.get().get_absolute_url()]
    for path in paths + [f"/studies/S-1/{end}" for end in ("", "actions/", "history/", "revisions/1/")]:
        assert page.goto(path).ok
        assert (serious_accessibility_findings(page), fits(page)) == ([], True), path
