from collections import Counter
from io import BytesIO

import docx
from hypothesis import given
from hypothesis import strategies as st

from lopa.trees.examples import add_trees
from lopa.trees.paging import COLUMNS, LEVELS, Node, split
from silapp.jobs.starting import Running
from silapp.records.exports import export
from tests.lopa.trees.building import fault_tree, html, row
from tests.support.pdfs import draft_pdf, pages_of


@given(st.lists(st.integers(0, 30), max_size=80))
def test_parts_fit_their_pages_and_the_triangles_lead_to_every_input_once(choices):
    nodes = [Node("0", "", "", "", "or")]
    for choice in choices:
        parent = nodes[0] if choice < 8 else nodes[-(choice % min(len(nodes), 4)) - 1]
        nodes.append(Node(str(len(nodes)), "", "", "", "or"))
        parent.inputs.append(nodes[-1])
    parts, lines = split(nodes[:1]), Counter()
    for part in parts:
        for box in part.boxes:
            assert box.level < LEVELS
            assert 0 <= box.column <= COLUMNS - 1
            assert all(abs(o.column - box.column) >= 1 for o in part.boxes if o is not box and o.level == box.level)
            lines.update((box.node.row, below.node.row) for below in box.below if not below.node.is_continued)
            if box.leads_to:
                target = parts[box.leads_to - 1]
                assert (target.boxes[0].node.row, target.comes_from) == (box.node.row, part.number)
    assert lines == Counter((node.row, below.row) for node in nodes for below in node.inputs)


def test_each_kind_has_its_symbol(study):
    kinds = {
        "and": "and",
        "2": "atleast",
        "xor": "xor",
        "not": "not",
        "house": "house",
        "undev": "undeveloped",
        "": "basic",
    }
    drawn = html(fault_tree(study, row(0, kind="or"), *(row(1, kind=kind) for kind in kinds), row(1, link="2")))
    assert [drawn.count(f'"symbol-{name}"') for name in ("or", "transfer", *kinds.values())] == [1] * 9


def test_the_protocol_prints_both_kinds_and_a_wide_tree_over_pages(study):
    add_trees(study)[1].delete()
    fault_tree(
        study, row(0, "Topp", kind="or"), *(row(1, f"Orsak {n}", per_year="0.1") for n in range(20)), title="Brett"
    )
    pages = pages_of(draft_pdf(study, "sv"))
    text = " ".join(pages)
    for expected in ("0,618/år", "Fussell-Vesely", "2,549e-6", "Del 3 av 3, från del 2"):
        assert expected in text
    assert not any("Del 1 av 3" in page and "Del 3 av 3" in page for page in pages)
    assert "Föreslå" not in text


def test_word_has_no_drawing_and_so_keeps_the_outlines_depth(study):
    fault_tree(study, row(0, "Top", kind="or"), row(1, "Gate", kind="and"), row(2, "Leak"), row(2, name="E1"))
    document = docx.Document(BytesIO(export(Running(study, None), "docx").file))
    cells = {cell.text for table in document.tables for line in table.rows for cell in line.cells}
    assert {"Top", "\u2003Gate", "\u2003\u2003Leak", "\u2003\u2003E1"} <= cells
