import pytest
from playwright.sync_api import expect

from hazop.models import Event
from hazop.node import GRID
from silapp.plants.models import Barrier
from silapp.sheets.filling import add_row, add_sheet
from tests.support.browser import cell, click, press, saved, type_cells
from tests.support.plants import HOSTILE, make_study
from tests.support.sheets import Scribe


@pytest.fixture
def page(visit, scribe, member, node):
    for text in ("Zulu", "Alfa", "Mike"):
        scribe.add(variable="Flow", text=f"Cause {text}", consequence=text)
    return visit(member, node.get_absolute_url())


def consequences(page):
    return page.locator("[data-column='consequence'] > .shown")


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, cancelable: true}));
        }""",
        text,
    )


def test_the_risk_cell_follows_the_rating_and_the_classes_stand_beside_it(page, scribe):
    click(page, 0, "severity")
    expect(page.locator(".hints")).to_contain_text("Rate as if no barrier existed")
    type_cells(page, "311", "3")
    expect(cell(page, 0, "sil")).to_have_text("2")
    expect(cell(page, 0, "severity")).to_have_text("3,1,1")
    press(page, "ArrowLeft", "ArrowLeft")
    expect(page.locator(".hints [data-mark='health-3']")).to_have_class("marked")
    expect(page.locator(".hints .matrix:visible td.marked")).to_have_text("2")
    click(page, 0, "sil")
    expect(page.locator("#dialog")).to_contain_text("max(H 3, M 1, E 1)")
    expect(page.locator("#dialog td.marked")).to_contain_text("2")


def test_a_row_added_in_mid_word_loses_no_text_and_takes_the_next_key(page, scribe):
    click(page, 0, "consequence")
    page.keyboard.type("Half a wo")
    press(page, "Control+Enter")
    page.keyboard.type(HOSTILE)
    press(page, "Enter")
    saved(page)
    assert scribe.column("consequence") == ["Half a wo", HOSTILE, "Alfa", "Mike"]
    expect(cell(page, 1, "consequence")).to_have_text(HOSTILE)
    expect(cell(page, 1, "number")).to_have_text("1.1")


def test_text_survives_switching_node_and_a_reload_in_mid_word(page, scribe, study, node):
    other = add_sheet(study, "hazop", title="Other")
    click(page, 0, "severity")
    page.keyboard.type("21")
    page.goto(other.get_absolute_url())
    page.keyboard.type("Press")
    page.reload()
    expect(cell(page, 0, "variable")).to_have_text("Press")
    saved(page)
    assert scribe.cell(0, "severity").text == "2,1,?"


def test_deleting_a_row_moves_no_text_to_the_next_and_can_be_undone(page, scribe):
    click(page, 1, "comment")
    page.keyboard.type("Belongs to Alfa")
    page.get_by_role("button", name="Row", exact=True).click()
    page.get_by_role("button", name="Delete").click()
    saved(page)
    assert (scribe.column("consequence"), scribe.column("comment")) == (["Zulu", "Mike"], ["", ""])
    press(page, "Control+z")
    expect(cell(page, 1, "comment")).to_have_text("Belongs to Alfa")
    press(page, "Control+y")
    expect(consequences(page)).to_have_text(["Zulu", "Mike"])


def test_a_save_moves_neither_rows_nor_scroll_nor_focus(visit, member, node, scribe):
    for number in range(80):
        add_row(node, GRID, consequence=f"{99 - number}")
    page = visit(member, f"{node.get_absolute_url()}#{scribe.target(50)}")
    click(page, 50, "consequence")
    top = cell(page, 50, "consequence").bounding_box()["y"]
    type_cells(page, "000", "211")
    saved(page)
    assert consequences(page).all_text_contents()[49:52] == ["50", "000", "48"]
    assert cell(page, 50, "consequence").bounding_box()["y"] == pytest.approx(top, abs=1)
    expect(page.locator(".grid-row").nth(50).locator("[data-column='likelihood'] textarea")).to_be_focused()


def test_hiding_a_column_changes_no_result(page, scribe, plant):
    Barrier.objects.create(plant=plant, name="PSV", kind="mechanical")
    scribe.fill(0, severity="311", likelihood="3", safeguards="+PSV")
    expect(cell(page, 0, "sil")).to_have_text("2")
    click(page, 0, "barriers")
    page.get_by_label("Reason for credit").fill("Tested yearly")
    press(page, "Control+Enter")
    expect(cell(page, 0, "sil")).to_have_text("1")
    page.get_by_role("button", name="Columns").click()
    page.get_by_label("Safeguards", exact=True).uncheck()
    click(page, 0, "likelihood")
    type_cells(page, "4", "Trip")
    saved(page)
    page.reload()
    expect(cell(page, 0, "safeguards")).to_be_hidden()
    assert (cell(page, 0, "sil").text_content(), scribe.cell(0, "sif").text) == ("1", "Trip")


def test_bad_input_stays_in_its_cell_with_the_cause_until_it_is_put_right(page, scribe):
    click(page, 0, "severity")
    type_cells(page, "7,1,1")
    expect(page.locator(".cell-error")).to_have_text("There is no class 7. Use 1 to 5.")
    page.reload()
    expect(cell(page, 0, "severity")).to_have_text("7,1,1")
    click(page, 0, "severity")
    type_cells(page, "411")
    saved(page)
    assert scribe.cell(0, "severity").text == "4,1,1"


def test_keys_edit_move_duplicate_and_delete(page, scribe):
    press(page, "ArrowRight", "ArrowRight", "ArrowRight", "F2")
    page.keyboard.type(" more")
    press(page, "Enter")
    page.keyboard.type("Second thoughts")
    press(page, "Escape", "Alt+ArrowUp")
    expect(consequences(page)).to_have_text(["Alfa", "Zulu more", "Mike"])
    press(page, "Control+d")
    expect(consequences(page)).to_have_text(["Alfa", "Alfa", "Zulu more", "Mike"])
    press(page, "Control+End", "Control+Delete", "Delete")
    saved(page)
    assert list(zip(scribe.column("number"), scribe.column("consequence"), strict=True)) == [
        ("2", "Alfa"),
        ("2.1", "Alfa"),
        ("1", ""),
    ]
    page.keyboard.type("?")
    expect(page.get_by_role("dialog", name="Keys")).to_be_visible()


def test_a_suggestion_is_taken_only_when_chosen(page, scribe, plant):
    Barrier.objects.create(plant=plant, name="Rörbrottsventil")
    click(page, 0, "safeguards")
    page.keyboard.type("+rör")
    expect(page.get_by_role("option")).to_have_text(["+ Rörbrottsventil"])
    press(page, "ArrowDown", "Shift+Enter")
    page.keyboard.type("Rör")
    expect(page.get_by_role("option")).to_have_text(["Rörbrottsventil"])
    press(page, "Tab")
    saved(page)
    assert scribe.cell(0, "safeguards").text == "+ Rörbrottsventil\n(Rör)"


def test_a_block_from_excel_becomes_a_tree_and_is_undone_as_one(page, scribe):
    press(page, "Control+End", "Control+Enter")
    paste(
        page,
        'Level\tHigh\tOverfill\t"Spill\nand ""fire"""\t3,2,1\t2\r\n'
        '\t\t\tOdour\r\n\t\t2" valve open\tFlood\r\n\tLow\tLeak\tDry run\r\n',
    )
    saved(page)
    pasted = zip(*(scribe.column(key)[3:] for key in ("variable", "guide_word", "text", "consequence")), strict=True)
    assert list(pasted) == [
        ("Level", "High", "Overfill", 'Spill\nand "fire"'),
        ("Level", "High", "Overfill", "Odour"),
        ("Level", "High", '2" valve open', "Flood"),
        ("Level", "Low", "Leak", "Dry run"),
    ]
    assert ([row.start for row in scribe.rows()[3:]], scribe.cell(3, "sil").text) == ([0, 2, 1, 0], "1")
    press(page, "Control+z")
    expect(consequences(page)).to_have_text(["Zulu", "Alfa", "Mike", ""])


def test_a_deviation_is_cut_and_pasted_into_another_study(page, scribe, plant, member):
    other = add_sheet(make_study(plant, "S-2"), "hazop", title="Other")
    press(page, "Alt+x")
    page.goto(other.get_absolute_url())
    press(page, "Alt+v")
    expect(consequences(page)).to_have_text(["", "Zulu"])
    assert (scribe.column("consequence"), Scribe(member, other).column("text")) == (
        ["Alfa", "Mike"],
        ["", "Cause Zulu"],
    )


def test_a_screening_event_is_typed_and_carried_on_with_one_click(visit, member, study):
    page = visit(member, add_sheet(study, "screening", title="Store").get_absolute_url())
    type_cells(page, "Leak outdoors", "Corrosion", "Release", "Detectors", "432", "1")
    expect(cell(page, 0, "level")).to_have_text("Medium")
    page.get_by_role("button", name="Carry on to HAZOP").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Extended HAZOP: Leak outdoors")
    assert page.url.endswith(Event.objects.get().node.get_absolute_url())


def test_neither_a_tab_with_nowhere_to_go_nor_escape_loses_a_sentence(page, scribe):
    click(page, 2, "comment")
    type_cells(page, "One", "two")
    expect(cell(page, 2, "comment")).to_have_text("One two")
    click(page, 0, "comment")
    page.keyboard.type("Three words here")
    press(page, "Escape")
    saved(page)
    assert scribe.column("comment") == ["", "", "One two"]
    press(page, "Control+z")
    expect(cell(page, 0, "comment")).to_have_text("Three words here")
