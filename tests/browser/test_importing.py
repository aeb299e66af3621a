from playwright.sync_api import expect

from silapp.studies.models import Sheet
from tests.hazop.importing.test_pages import FOREIGN
from tests.support.browser import cell, serious_accessibility_findings
from tests.support.sheets import run_jobs


def test_a_worksheet_is_imported_and_a_token_is_made(visit, member, study):
    page = visit(member, study.get_absolute_url())
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("File").set_input_files({"name": "tank.csv", "mimeType": "text/csv", "buffer": FOREIGN.encode()})
    page.get_by_role("button", name="Show a preview").click()
    page.get_by_label("Severity: S4 - major").fill("432")
    assert serious_accessibility_findings(page) == []
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("cell", name="4,3,2", exact=True).last).to_be_visible()
    page.get_by_role("button", name="Import 2 rows").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    expect(page.get_by_role("button", name="Undo the import")).to_be_visible()
    page.goto(Sheet.objects.get().get_absolute_url())
    expect(cell(page, 1, "severity")).to_have_text("4,3,2")

    page.goto("/tokens/")
    page.get_by_label("Name").fill("Reports")
    page.get_by_role("button", name="Make the token").click()
    expect(page.locator("#secret")).to_contain_text("silapp_")
    page.get_by_role("link", name="API documentation").click()
    assert serious_accessibility_findings(page) == []
