import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from silapp.history.models import Entry
from silapp.sheets.filling import add_sheet
from tests.support.browser import cell, click, log_in, press, saved, type_cells
from tests.support.plants import PASSWORD


@pytest.fixture
def page(visit, scribe, member, node):
    scribe.add(consequence="Leak")
    scribe.add(consequence="Fire")
    return visit(member, node.get_absolute_url())


@pytest.fixture
def second(page, visit, manager, node):
    return visit(manager, node.get_absolute_url())


def test_others_changes_arrive_without_disturbing_the_caret(page, second, scribe):
    click(page, 1, "comment")
    page.keyboard.type("ac")
    press(page, "F2")
    page.evaluate("document.activeElement.setSelectionRange(1, 1)")
    click(second, 1, "consequence")
    type_cells(second, "Pool fire")
    press(second, "Alt+ArrowUp")
    expect(cell(page, 0, "consequence")).to_have_text("Pool fire")
    type_cells(page, "b")
    expect(cell(second, 0, "comment")).to_have_text("abc")


@pytest.mark.parametrize(
    ("choice", "kept"), [("Use mine", "Mine"), ("Keep the saved text", "Theirs"), ("Keep both", "Theirs\nMine")]
)
def test_the_later_writer_of_a_cell_sees_both_texts_and_chooses(page, scribe, choice, kept):
    click(page, 0, "consequence")
    press(page, "F2", "Control+a")
    scribe.fill(0, consequence="Theirs")
    type_cells(page, "Mine")
    expect(page.locator("#problems blockquote")).to_have_text(["Theirs", "Mine"])
    assert scribe.cell(0, "consequence").text == "Theirs"
    page.get_by_role("button", name=choice).click()
    saved(page)
    assert scribe.cell(0, "consequence").text == cell(page, 0, "consequence").text_content() == kept


def test_edits_made_after_the_login_expired_are_sent_after_the_next(page, scribe, member, node, live_server):
    Session.objects.all().delete()
    click(page, 0, "severity")
    type_cells(page, "211")
    press(page, "Shift+Tab")
    type_cells(page, "311", "3")
    expect(page.locator("#save-state")).to_contain_text("Your login has expired")
    expect(cell(page, 0, "likelihood").locator("..")).to_have_attribute("data-state", "saving")
    page.reload()
    expect(page.get_by_role("heading", name="Log in")).to_be_visible()
    log_in(page, member, live_server.url)
    page.goto(node.get_absolute_url())
    expect(cell(page, 0, "sil")).to_have_text("2")
    saved(page)


def test_an_edit_whose_answer_was_lost_is_made_once(page, scribe):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/operation/", lose_the_answer, times=2)
    entries = Entry.objects.count()
    click(page, 0, "consequence")
    press(page, "Control+d")
    expect(page.locator(".grid-row")).to_have_count(3)
    saved(page)
    assert scribe.column("consequence") == ["Leak", "Leak", "Fire"]
    assert Entry.objects.order_by("id")[entries:].values("change").count() == 2  # The row, and its number.


def test_the_projector_follows_the_scribe_and_an_auditor_cannot_type(page, visit, auditor, node, study, scribe):
    other = add_sheet(study, "screening", title="Store")
    projector = visit(auditor, f"{node.get_absolute_url()}?projector")
    click(page, 1, "severity")
    expect(projector.locator(".grid-row").nth(1).locator(".active")).to_have_attribute("data-column", "severity")
    expect(projector.locator(".hints")).to_be_visible()
    page.goto(other.get_absolute_url())
    page.keyboard.type("Not finished yet")
    expect(cell(projector, 0, "event")).to_have_text("Not finished yet")
    projector.goto(node.get_absolute_url())
    type_cells(projector, "Typed by an auditor")
    press(projector, "Control+Enter", "Control+Delete")
    assert (scribe.column("variable"), projector.locator(".grid-row").count()) == (["", ""], 2)


def test_a_form_sent_after_the_login_expired_is_filled_in_again(visit, member, study):
    page = visit(member, "/studies/S-1/parking-lot/new/")
    page.get_by_label("Question*").fill("Is the valve fire safe?")
    Session.objects.all().delete()
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Username").fill("member")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_label("Question*")).to_have_value("Is the valve fire safe?")


def test_text_typed_in_a_row_that_someone_deletes_is_kept_and_never_reaches_the_next_row(page, scribe):
    scribe.fill(1, actions="Keep this")
    click(page, 0, "actions")
    page.keyboard.type("First half")
    scribe.do("delete", level=0, target=scribe.target(0, 0))
    expect(page.locator("#problems")).to_contain_text("Someone has deleted this row")
    type_cells(page, ", second half", "Operations")
    expect(page.locator("#problems blockquote")).to_have_text(["First half, second half", "Operations"])
    assert (scribe.column("actions"), scribe.column("owners")) == (["Keep this"], [""])
    press(page, "ArrowDown")
    expect(page.locator(".grid-row")).to_have_count(1)


def test_a_window_that_opens_in_mid_word_leaves_the_word_to_its_writer(page, scribe, node):
    click(page, 0, "actions")
    page.keyboard.type("Test")
    projector = page.context.new_page()
    projector.goto(f"{node.get_absolute_url()}?projector")
    saved(projector)
    type_cells(page, " the valve")
    saved(page)
    assert scribe.column("actions") == ["Test the valve", ""]


def test_a_word_left_by_a_window_that_crashed_is_sent_from_the_next(page, scribe):
    click(page, 0, "actions")
    page.keyboard.type("Half a wo")
    left = page.evaluate("Object.entries(localStorage).find(([key]) => key.startsWith('silapp:edit:'))")
    press(page, "Escape")
    page.evaluate(
        "([key, draft]) => localStorage.setItem(key, JSON.stringify({ ...JSON.parse(draft), storedAt: 0 }))", left
    )
    page.reload()
    expect(cell(page, 0, "actions")).to_have_text("Half a wo")
    saved(page)
    assert scribe.column("actions") == ["Half a wo", ""]


def test_text_that_a_row_shares_and_does_not_show_is_not_typed_over(page, scribe):
    scribe.fill(0, text="Valve shut")
    scribe.add(after=0, level=2, consequence="Burst")
    expect(page.locator(".grid-row")).to_have_count(3)
    click(page, 1, "text")
    press(page, "Delete")
    type_cells(page, "Pump stops", "No flow")
    saved(page)
    assert scribe.column("text") == ["Valve shut", "Valve shut", "Pump stops", ""]
    assert scribe.column("consequence") == ["Leak", "Burst", "No flow", "Fire"]


def test_a_row_shows_no_result_beside_a_rating_that_is_not_saved(page, scribe):
    scribe.fill(0, severity="111", likelihood="1")
    expect(cell(page, 0, "sil")).to_have_text("–")
    click(page, 0, "severity")
    type_cells(page, "5322")
    expect(page.locator("#problems")).to_be_visible()
    expect(cell(page, 0, "sil")).to_be_hidden()
    expect(page.locator(".hints .matrix td.marked")).to_have_count(0)
    page.get_by_role("button", name="Discard my text").click()
    expect(cell(page, 0, "sil")).to_be_visible()
