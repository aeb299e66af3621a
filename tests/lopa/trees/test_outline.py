import pytest

from tests.lopa.trees.building import fault_tree, row
from tests.support.sheets import Scribe


@pytest.fixture
def outline(study, member):
    rows = row(0, "top", kind="or"), row(1, "g", kind="and"), row(2, "a"), row(2, "b"), row(1, "c")
    return Scribe(member, fault_tree(study, *rows))


def shape(scribe):
    return " ".join("." * row.depth + (row.record["text"] or "_") for row in scribe.rows())


def test_a_new_row_is_an_input_of_a_gate_and_stands_beside_an_event(outline):
    outline.add(after=1, text="x")
    outline.add(after=3, text="y")
    outline.fill(6, kind="or")
    outline.add(after=6, text="z")
    assert shape(outline) == "top .g ..x ..a ..y ..b .c ..z"
    assert outline.column("number") == list("12637458")
    outline.do("renumber")
    assert outline.column("number") == list("12345678")


def test_indent_outdent_and_undo(outline):
    indented = outline.do("indent", target=outline.target(4))
    assert shape(outline) == "top .g ..a ..b ..c"
    outline.do("undo", change=indented["id"])
    outline.do("outdent", target=outline.target(2))
    assert shape(outline) == "top .g ..b .a .c"
    assert "no row before" in outline.send("indent", target=outline.target(1))["error"]
    assert "top level" in outline.send("outdent", target=outline.target(0))["error"]


def test_a_gate_is_moved_copied_and_deleted_with_its_inputs(outline):
    outline.do("move", level=0, target=outline.target(1), up=False)
    outline.do("duplicate", level=0, target=outline.target(2))
    assert shape(outline) == "top .c .g ..a ..b .g ..a ..b"
    deleted = outline.do("delete", level=0, target=outline.target(2))
    assert shape(outline) == "top .c .g ..a ..b"
    outline.do("undo", change=deleted["id"])
    for _ in range(2):
        outline.do("delete", level=0, target=outline.target(3))
    assert shape(outline) == "top .c .g .g ..a ..b"


def test_no_edit_can_make_a_loop(outline):
    into_itself = outline.send("place", level=0, source=outline.target(1), beside=outline.target(2), is_move=True)
    assert "under itself" in into_itself["error"]
    outdented = outline.do("outdent", target=outline.target(3))
    outline.do("move", level=0, target=outline.target(1), up=False)
    outline.do("indent", target=outline.target(2))
    assert "cannot be undone" in outline.send("undo", change=outdented["id"])["error"]
    assert shape(outline) == "top .b ..g ...a .c"


def test_a_row_that_another_repeats_cannot_be_deleted(outline):
    outline.fill(4, link="3")
    assert "used in: S-1: Tree, row 5" in outline.send("delete", level=0, target=outline.target(1))["error"]


@pytest.mark.parametrize(
    ("column", "typed", "stored"),
    [
        ("kind", "och", "and"),
        ("kind", "2oo3", "2"),
        ("kind", "2 av n", "2"),
        ("probability", "1/200", "0.005"),
        ("per_year", "s3", "S3"),
        ("is_tested", "ja", "yes"),
        ("is_tested", "12", "12"),
        ("link", "#3 a", "#3"),
        ("group", "Same  make", "Same make"),
    ],
)
def test_a_cell_reads_back_as_its_save_answered(outline, column, typed, stored):
    assert outline.set(4, column, typed)["text"] == outline.cell(4, column).text == stored
    assert outline.set(4, column, "")["text"] == ""


def test_bad_cells_are_refused_with_the_cause(outline):
    for column, typed, cause in [
        ("probability", "1.5", "from 0 to 1"),
        ("per_year", "-1", "from 0 to"),
        ("per_year", "S9", "S1 to S5"),
        ("is_tested", "0", "above 0"),
        ("kind", "nand", "Choose one of"),
        ("link", "nothing", "No row, fault tree"),
        ("link", "5", "from itself"),
    ]:
        assert cause in outline.set(4, column, typed)["error"]
