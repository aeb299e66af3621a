import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.mef_export import write_mef
from lopa.calc.trees.mef_import import read_mef
from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate
from silapp.calc.messages import Refusal
from tests.lopa.calc.trees.building import tree, yearly

A, B = '<basic-event name="a"/>', '<event name="b"/>'


def mef(formula=f"<or>{A}{B}</or>", value='<float value="0.1"/>', more=""):
    return f"""<opsa-mef><define-fault-tree name="t">
        <define-gate name="top"><label>Läcka</label>{formula}</define-gate>{more}</define-fault-tree>
        <model-data><define-basic-event name="a">{value}</define-basic-event>
        <define-basic-event name="b"><float value="0.2"/></define-basic-event></model-data></opsa-mef>"""


def read(text):
    return read_mef(text.encode())


@pytest.mark.parametrize(
    ("text", "probability"),
    [
        (mef(), 0.28),
        (mef(A), 0.1),
        (mef(f"<and>{A}<not>{B}</not></and>"), 0.08),
        (mef(f"<nand>{A}{B}</nand>"), 0.98),
        (mef(f"<nor>{A}{B}</nor>"), 0.72),
        (mef(f'<atleast min="2">{A}{B}<constant value="true"/></atleast>'), 0.28),
        (mef(A, '<float value="1.000"/>'), 1),
        (
            mef(A, '<parameter name="p"/>', '<define-parameter name="p"><int value="1"/></define-parameter>'),
            1,
        ),
        (mef(A, ""), None),
        ("<!DOCTYPE opsa-mef>" + mef(), 0.28),
    ],
)
def test_supported_constructs(text, probability):
    assert analyse(read(text).tree).probability == pytest.approx(probability)


def test_deeply_nested_formula():
    assert analyse(read(mef("<not>" * 3001 + A + "</not>" * 3001)).tree).probability == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        ("UTF-8", "utf-8-sig"),
        ("UTF-8", "utf-16"),
        ("UTF-8", "cp1252"),
        ("ISO-8859-1", "utf-8"),
        ("cp850", "cp850"),
    ],
)
def test_encodings(declared, saved):
    content = f'\r\n<?xml version="1.0" encoding="{declared}"?>{mef()}'.encode(saved)
    assert read_mef(content).tree.gates[0].label == "Läcka"


def test_a_stray_byte_spoils_no_other_letter_and_is_pointed_out():
    imported = read_mef(mef().encode().replace(b"cka", b"cka \xb0C"))
    assert imported.tree.gates[0].label == "Läcka °C"
    assert "mixes UTF-8" in str(imported.warnings[0])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (mef(f"<imply>{A}{B}</imply>"), "<imply> in “top” is not supported"),
        (mef(value="<exponential/>"), "<exponential> in “a”"),
        (mef(value='<float value="0.1"><mul/></float>'), "<mul>"),
        (mef(more='<define-substitution name="s"/>'), "<define-substitution>"),
        (mef(more='<define-CCF-group name="c" model="MGL"/>'), 'model="MGL"'),
        (mef(more=f'<define-gate name="g" role="private">{A}</define-gate>'), 'role="private"'),
        (mef(more='<define-parameter name="p" unit="fit"/>'), 'unit="fit"'),
        (mef('<or><gate name="top"/></or>'), "cycle: top → top"),
        (mef('<or><gate name="lost"/></or>'), "“lost”, an input of “top”, is not defined"),
        (mef('<gate name="a"/>'), "defined as <basic-event>"),
        (mef(A + B), "more than one formula"),
        (mef("<or/>"), "has no inputs"),
        (mef(f"<atleast>{A}{B}</atleast>"), "lacks its “min”"),
        (mef(value='<float value="1.5"/>'), "outside 0 to 1"),
        (mef(value='<float value="NaN"/>'), "not a number"),
        (mef(value='<float value="1e-999"/>'), "too small"),
        (mef(value="0.1"), "stray text “0.1”"),
        (mef(value='<parameter name="p"/>'), "“p” is not defined"),
        (
            mef(
                A,
                '<parameter name="p"/>',
                '<define-parameter name="p"><parameter name="p"/></define-parameter>',
            ),
            "by itself",
        ),
        (mef(more=f'<define-gate name="a">{B}</define-gate>'), "defined twice"),
        ('<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + mef(), "XML entities"),
        ('<!DOCTYPE x SYSTEM "absent.dtd">' + mef(), "XML entities"),
        (mef()[:-3], "not valid XML: .* line 4"),
        ("<html/>", "not an Open-PSA file"),
        ("<opsa-mef/>", "no gate"),
    ],
)
def test_refusals_name_the_cause(text, words):
    with pytest.raises(Refusal, match=words):
        read(text)


def test_several_tops_are_offered_and_foreign_attributes_reported():
    notes = '<attributes><attribute name="room" value="7"/></attributes>'
    imported = read(mef(more=f'<define-gate name="other">{notes}{A}</define-gate>'))
    assert (imported.tops, imported.tree.top) == (("top", "other"), None)
    assert "room" in str(imported.warnings[0])


def test_round_trip_keeps_what_the_format_has_no_element_for():
    original = FaultTree(
        name="Klor: läcka",
        top="1. Topp",
        gates=[
            Gate(name="1. Topp", kind="and", inputs=["orsak", "PSV 1", "PSV-1", "i drift"], label='<&> "x"\ny'),
            Gate(name="orsak", kind="or", inputs=["f", "c", "blank"]),
            Gate(name="lös", kind="or", inputs=["f"]),
        ],
        events=[
            Event(name="PSV 1", probability=0.01, periodically_tested=True, label="Ventil"),
            Event(name="PSV-1", probability=0.01, kind="undeveloped"),
            Event(name="f", frequency_per_year=1.125),
            Event(name="c", frequency_class=2),
            Event(name="blank", kind="undeveloped"),
            Event(name="i drift", kind="house", state=False),
        ],
        common_causes=[CommonCause(name="samma fel", members=["PSV 1", "PSV-1"], beta=0.1, label="Smuts")],
    )
    assert read_mef(write_mef(original)).tree == original


def test_a_frequency_is_not_exported_as_a_probability():
    assert b"<float" not in write_mef(tree("top = or a", a=yearly(0.5)))


def test_export_refuses_what_the_format_cannot_hold():
    with pytest.raises(Refusal, match="differ in probability"):
        write_mef(tree("top = or a b", [CommonCause(name="c", members=["a", "b"], beta=0.1)], a=0.1, b=0.2))
    with pytest.raises(Refusal, match="Complete the gate “top”"):
        write_mef(tree("top = or"))


@given(st.integers(0, len(mef())), st.integers(0, 40), st.sampled_from(["", A, "<or>", '"', "\0", "9", "&x;"]))
def test_a_damaged_file_is_refused_or_gives_a_probability(start, length, insert):
    with contextlib.suppress(Refusal):
        found = analyse(read(mef()[:start] + insert + mef()[start + length :]).tree)
        assert found.missing or 0 <= found.probability <= 1
