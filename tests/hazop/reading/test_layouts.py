from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop.reading.files import read_file
from tests.spreadsheets import WITH_MERGES, WRITERS, as_csv, as_html, as_xlsx, table


def story(rows):
    return [(row.deviation, row.cause, row.consequence) for row in rows]


def titles(contents):
    return [(sheet.title, len(sheet.rows)) for sheet in contents.sheets]


# The head and rows 1 to 3 of Bilaga 5 in Johansson (2006), with an owner and a date added.
BILAGA = """
ARBETSSCHEMA FÖR SIL-ANALYS
Fabrik|Enhet|Utrustning|Granskningsunderlag (t ex P&I)|Datum|Signatur
Klor|Klorlager|Klorledning|426-00-28|2006-01-03|KJ
Nr|Avvikelse||Orsaker|Konsekvenser|Riskvärdering||Skydd|Antal~barriärer|SIL|Rekommendation|Ansvar - Tid
|Variabel|Nyckelord|||K|S|||||
|||||H, M, E||||||
1|Flöde|Högt|Reglering stängd|Marginellt högre tryck|-|-|||||
2|||Brott på ledning|Stort klorutsläpp|5,3,2|1|− Rörbrottsventil~− (Klordetektorer)|1|2|SIL 2|KJ - 2006-05-01
3||Lågt|Stängda ventiler|Sprängt rör|3,1,1|3|Sprängbleck|1|1||
"""
BILAGA_MERGES = [(3, 1, 3, 2), (3, 5, 3, 6), *((3, c, 5, c) for c in (0, 3, 4, 7, 8, 9, 10, 11))]


@pytest.mark.parametrize("write", WRITERS)
def test_the_bilaga_form(read, write):
    (first, second, third), warnings, contents = read(BILAGA, write, BILAGA_MERGES)
    (sheet,) = contents.sheets
    assert warnings == ""
    assert (sheet.title, sheet.unit, sheet.documents) == ("Klorledning", "Klorlager", "426-00-28")
    assert (sheet.date, sheet.signature) == (date(2006, 1, 3), "KJ")
    assert list(map(str, sheet.notes)) == ["ARBETSSCHEMA FÖR SIL-ANALYS", "Fabrik: Klor"]
    assert (first.too_small, first.classes) == (True, {})
    assert (second.classes, second.likelihood) == ({"health": 5, "environment": 3, "property": 2}, 1)
    assert [(s.name, s.credited) for s in second.safeguards] == [
        ("Rörbrottsventil", True),
        ("Klordetektorer", False),
    ]
    assert (second.actions[0].owner, second.actions[0].due) == ("KJ", date(2006, 5, 1))
    assert [(row.starts_deviation, row.starts_cause) for row in (second, third)] == [
        (False, True),
        (True, True),
    ]
    assert third.deviation == "Flöde Lågt"


def test_screening_with_s_before_k(read):
    (row,), _, contents = read("""
        Nr|Skadehändelse|Möjliga orsaker|Konsekvenser|Kommentarer~Vidtagna åtgärder|Riskvärdering||Ansvar
        |||||S|K~H, M, E|
        18|Övertryck|− Stopp på fläkt~− PIC öppnar ej|Klorutsläpp|Manuell neddragning|3|3,2,1|
    """)
    assert (contents.sheets[0].kind, row.event, row.comment) == (
        "screening",
        "Övertryck",
        "Manuell neddragning",
    )
    assert (row.cause, row.likelihood, row.classes["health"]) == ("− Stopp på fläkt\n− PIC öppnar ej", 3, 3)


@pytest.mark.parametrize("write", WRITERS)
def test_description_under_each_group(read, write):
    picture = """
        Node:|Feed line|Drawing:|P-100||||
        |Deviation||Cause||Consequence||Safeguard
        ID|Guideword|Description|Guideword|Description|Severity|Description|Description
        1|More|High flow|Less|Valve open|S2 - minor|Overfill|LAH-1
    """
    (row,), _, contents = read(picture, write, [(1, 1, 1, 2), (1, 3, 1, 4), (1, 5, 1, 6)])
    assert story([row]) == [("High flow", "Valve open", "Overfill")]
    assert (row.number, row.guide_word, row.safeguards[0].name) == ("1", "More", "LAH-1")
    assert (contents.sheets[0].title, contents.sheets[0].documents) == ("Feed line", "P-100")


@pytest.mark.parametrize("write", WRITERS)
def test_groups_over_only_some_columns(read, write):
    picture = """
        |||Before risk reduction|||After risk reduction|
        Deviation|Cause|Consequence|S|L|Safeguards|S|L
        No flow|Pump stops|Overheating|3|B|FAL|3|A
    """
    rows, _, contents = read(picture, write, [(0, 3, 0, 4), (0, 6, 0, 7)])
    assert rows[0].safeguards[0].name == "FAL"
    assert contents.scales == {
        "Before risk reduction / S": {"3": None},
        "Before risk reduction / L": {"B": None},
    }


@pytest.mark.parametrize("write", WRITERS)
def test_nodes_below_one_another(read, write):
    picture = """
        HAZOP of the tank farm
        Node 1: Inlet
        Design intent: Fill the tank
        No|Deviation|Cause|Consequence
        1|No flow|Pump stops|Delay
        No|Deviation|Cause|Consequence
        2||Valve shut|Dead head

        Node|Outlet|Drawing|P-2
        Design intent|Empty the tank
        No|Consequence|Cause|Deviation
        1|Vacuum|Vent blocked|Low pressure
        Node 3 - Vent|||
        1|Odour|Filter spent|Other than
    """
    rows, _, contents = read(picture, write)
    assert titles(contents) == [("Node 1: Inlet", 2), ("Outlet", 1), ("Node 3 - Vent", 1)]
    assert [sheet.design_intent for sheet in contents.sheets] == ["Fill the tank", "Empty the tank", ""]
    assert story(rows)[1:3] == [
        ("No flow", "Valve shut", "Dead head"),
        ("Low pressure", "Vent blocked", "Vacuum"),
    ]


def test_a_spacer_row_within_the_header(read):
    (row,), _, _ = read("|Deviation|Cause|Consequence\n|||\nID|Description|Description|Description\n1|No flow|a|b")
    assert (row.number, *story([row])) == ("1", ("No flow", "a", "b"))


def test_a_table_for_each_deviation(read):
    rows, _, contents = read("""
        Node: 1. Separator
        Deviation: 1. High pressure
        Causes|Consequences
        1. Valve fails|1. Rupture
        |2. Flaring
        Node: 1. Separator
        Deviation: 2. Low pressure
        Causes|Consequences
        1. Leak|1. Gas cloud
    """)
    assert titles(contents) == [("1. Separator", 3)]
    assert story(rows)[1:] == [
        ("High pressure", "Valve fails", "Flaring"),
        ("Low pressure", "Leak", "Gas cloud"),
    ]


def test_guide_words_under_the_heading_deviation(read):
    assert read("Parameter|Deviation|Cause|Consequence\nFlow|No|a|b")[0][0].deviation == "Flow No"


def test_a_sheet_per_node_among_others():
    node = table("Deviation|Cause|Consequence\nNo flow|Pump stops|Delay")
    legend = table("Guide word|Typical causes\nNo|Blockage")
    sheets = {"Cover": [["Study"]], "Inlet": node, "Empty": [], "Legend": legend, "Outlet": node}
    contents = read_file(as_xlsx(sheets), "study.xlsx")
    assert titles(contents) == [("Inlet", 1), ("Outlet", 1)]
    assert [warning.sheet for warning in contents.warnings] == ["Cover", "Legend"]


def test_node_column(read):
    rows, _, contents = read("""
        Node|Deviation|Cause|Consequence
        Node 1|No flow|a|b
        ||c|d
        Node 2||e|f
    """)
    assert titles(contents) == [("Node 1", 2), ("Node 2", 1)]
    assert [row.deviation for row in rows] == ["No flow", "No flow", ""]


def test_section_rows(read):
    picture = """
        No|Guide word|Cause|Consequence
        Parameter: Flow|||
        1|No|a|b
        2|More|c|d
        Pressure|||
        3|More|e|f
        Signed off by the team|||
    """
    rows, warnings, contents = read(picture, as_xlsx, [(4, 0, 4, 3)])
    assert [row.deviation for row in rows] == ["Flow No", "Flow More", "Pressure More"]
    assert contents.sheets[0].notes == [("", "Signed off by the team")]
    assert "section row “Signed off by the team”" in warnings


@pytest.mark.parametrize("write", WITH_MERGES)
def test_merged_cells_mean_as_above(read, write):
    picture = """
        Deviation|Cause|Consequence|Safeguards|Actions
        No flow|Pump stops|Delay|FAL|One
        ||||Two
        |Valve shut|||Three
    """
    rows, _, _ = read(picture, write, [(1, 0, 3, 0), (1, 1, 2, 1), (1, 2, 3, 2), (1, 3, 3, 3)])
    assert story(rows) == [("No flow", "Pump stops", "Delay"), ("No flow", "Valve shut", "Delay")]
    assert [[s.name for s in row.safeguards] for row in rows] == [["FAL"], ["FAL"]]
    assert [[a.text for a in row.actions] for row in rows] == [["One", "Two"], ["Three"]]


def test_formulas_and_ditto_marks_mean_as_above(read):
    rows, _, _ = read('Deviation|Cause|Consequence\nNo flow|a|b\n=A2|=B2|c\n-"-|d|Same as above', as_xlsx)
    assert story(rows) == [("No flow", "a", "b"), ("No flow", "a", "c"), ("No flow", "d", "c")]
    assert [row.starts_cause for row in rows] == [True, False, True]


def test_a_blank_does_not_reach_across_a_new_deviation(read):
    rows, _, _ = read("Variable|Guide word|Cause|Consequence\nFlow|High|a|b\nLevel||c|\n|Low|Ej relevant|")
    assert story(rows)[1:] == [("Level", "c", ""), ("Level Low", "Ej relevant", "")]


def test_continuation_rows_keep_their_own_owner(read):
    (row,), warnings, _ = read("""
        No|Deviation|Cause|Consequence|Safeguards|Action|Owner|Due
        1|No flow|a|b|FAL|Check pump|Maintenance|25/03/2026
        ||||PSV|Train|Operations|01/04/2026
        2|||||||
    """)
    assert [(a.text, a.owner, a.due) for a in row.actions] == [
        ("Check pump", "Maintenance", date(2026, 3, 25)),
        ("Train", "Operations", date(2026, 4, 1)),
    ]
    assert len(row.safeguards) == 2
    assert "row 3: This row, and others with no scenario" in warnings
    assert "row 4: This row, and others with nothing but a number" in warnings


def test_staircase(read):
    rows, _, _ = read("""
        Parameter|Guide word|Cause|Consequence|Safeguards
        Flow||||
        |No|||
        ||Pump stops||
        |||Delay|FAL
        |||Overheating|
        |More|||
        |Reverse|Ej relevant||
    """)
    assert story(rows) == [
        ("Flow No", "Pump stops", "Delay"),
        ("Flow No", "Pump stops", "Overheating"),
        ("Flow More", "", ""),
        ("Flow Reverse", "Ej relevant", ""),
    ]


def test_unused_rows_of_a_template_and_a_footer(read):
    picture = "No|Deviation|Cause|Consequence|Risk\n1|No flow|a|b|6\n"
    picture += "".join(f"{number}||||0\n" for number in range(2, 300)) + "Witness:|Site manager\nTotal||||6"
    (row,), _, contents = read(picture)
    assert (row.notes, contents.sheets[0].notes) == (
        [("Risk", "6")],
        [("Witness", "Site manager"), ("Total", "6")],
    )


def test_an_action_above_a_repeated_header_is_no_heading(read):
    header = "Deviation|Cause|Consequence|Actions\n"
    rows, _, _ = read(f"{header}No flow|a|b|x\n|||Check with owner\n{header}|c|d|")
    assert ([action.text for action in rows[0].actions], rows[1].deviation) == (
        ["x", "Check with owner"],
        "No flow",
    )


def test_a_second_rating_is_a_second_scenario(read):
    rows, _, _ = read("Cause|Consequence|CAT|S|L\na|Fire|SAF|4|2\n||ENV|2|2")
    assert [(row.consequence, row.notes[0].text) for row in rows] == [("Fire", "4"), ("Fire", "2")]


def test_numbers_within_the_text(read):
    picture = """
        Deviation|Cause|Consequence|Safeguards
        1.1 High pressure|1.1.1 Valve fails|1.1.1.1 Rupture|1 PSV-1~2 PAH-2
        |1.1.2 Fire|1.1.2.1 BLEVE|1 PSV-1
    """
    rows, _, _ = read(picture, as_html)
    assert story(rows) == [("High pressure", "Valve fails", "Rupture"), ("High pressure", "Fire", "BLEVE")]
    assert (rows[1].number, [s.name for s in rows[0].safeguards]) == ("1.1.2.1", ["PSV-1", "PAH-2"])


def test_quantities_are_not_numbering(read):
    rows, _, _ = read("Cause|Consequence\n1.5 bar steam admitted|2.5 t released")
    assert story(rows) == [("", "1.5 bar steam admitted", "2.5 t released")]


def test_references_stay_and_are_checked(read):
    rows, warnings, _ = read("No|Cause|Consequence\n1|a|b\n2|c|see 13\n2|d|Se fall 1")
    assert [row.consequence for row in rows[1:]] == ["see 13", "Se fall 1"]
    assert warnings.splitlines() == [
        "“Sheet1”, row 3: “see 13” refers to a number that no row has.",
        "“Sheet1”, row 4: The number 2 is used more than once.",
    ]


HEADINGS = [
    "Node",
    "No",
    "Variable",
    "Guide word",
    "Deviation",
    "Cause",
    "Consequence",
    "Severity",
    "S",
    "Safeguards",
]
HEADINGS += ["Barriers", "SIL", "SIF", "Actions", "Owner", "Due", "Comments", "Budget"]


@given(st.permutations(HEADINGS), st.lists(st.sets(st.integers(0, len(HEADINGS) - 1)), min_size=1, max_size=6))
def test_no_text_is_lost(headings, pattern):
    body = [[f"text{r}x{c}x" * (c in filled) for c in range(len(headings))] for r, filled in enumerate(pattern)]
    contents = read_file(as_csv({"A": [headings, *body]}), "a.csv")
    kept = repr(contents.sheets)
    left_out = {w.row for w in contents.warnings if "left out" in w.cause.template}
    assert [
        cell for number, row in enumerate(body, 2) if number not in left_out for cell in row if cell not in kept
    ] == []
