from datetime import date

import pytest

from hazop.reading.files import read_file
from hazop.reading.lists import split_list
from silapp.calc.messages import Refusal

OURS = "Cause|Consequence|K H,M,E|S|Safeguards|Barriers|SIL\n"
FOREIGN = "Cause|Consequence|Severity|Likelihood\na|b|S2 - minor|3"


def credited(row):
    return [safeguard.name for safeguard in row.safeguards if safeguard.credited]


@pytest.mark.parametrize(
    ("cell", "items"),
    [
        ("• a\n• b", ["a", "b"]),
        ("• a • b", ["a", "b"]),
        ("1) PSV 2) Alarm", ["PSV", "Alarm"]),
        ("1.PSV\n2.Alarm", ["PSV", "Alarm"]),
        ("a) PSV\n\nb) Alarm", ["PSV", "Alarm"]),
        ("-PSV\n-Alarm", ["PSV", "Alarm"]),
        ("PSV\nAlarm", ["PSV", "Alarm"]),
        ("- Relief\nvalve\n- Alarm", ["Relief\nvalve", "Alarm"]),
        ("-5 °C alarm\n1.5 bar valve", ["-5 °C alarm", "1.5 bar valve"]),
        ("2 pumps; 1 spare", ["2 pumps; 1 spare"]),
        ("• - text", ["- text"]),
    ],
)
def test_lists(cell, items):
    assert [item.text for item in split_list(cell)] == items


@pytest.mark.parametrize("text", ["5,3,2", "5, 3, 2", "5/3/2", "5 3 2", "5;3;2", "5-3-2", "5.3.2"])
def test_our_classes(read, text):
    assert list(read(OURS + f"a|b|{text}|1")[0][0].classes.values()) == [5, 3, 2]


def test_a_column_for_each_category(read):
    (row,), _, _ = read("Cause|Consequence|K|||S\n||H|M|E|\na|b|4||2|3")
    assert (row.classes, row.likelihood) == ({"health": 4, "property": 2}, 3)


@pytest.mark.parametrize("text", ["6,3,2", "5,3", "4", "high"])
def test_an_unreadable_rating_stays_blank(read, text):
    rows, warnings, _ = read(OURS + f"a|b|5,3,2|1\nc|d|{text}|1")
    assert (rows[1].classes, rows[1].notes) == ({}, [("K H,M,E", text)])
    assert f"row 3: “{text}” cannot be read" in warnings


def test_our_headings_with_a_longer_scale_are_foreign(read):
    rows, _, contents = read(OURS + "a|b|7,3,2|1\nc|d|6,1,1|2\ne|f|2,2,2|2")
    assert [(row.classes, row.likelihood) for row in rows] == [({}, None)] * 3
    assert list(contents.scales) == ["K H,M,E", "S"]


def test_foreign_ratings_wait_for_a_mapping(read):
    (row,), warnings, contents = read(FOREIGN)
    assert (row.classes, row.likelihood) == ({}, None)
    assert contents.scales == {"Severity": {"S2 - minor": None}, "Likelihood": {"3": None}}
    assert warnings.count("another scale") == 2


@pytest.mark.parametrize(
    ("mapped", "classes", "too_small"),
    [
        (3, {"health": 3, "environment": 3, "property": 3}, False),
        ({"health": 2}, {"health": 2}, False),
        ("-", {}, True),
    ],
)
def test_mapped_ratings(read, mapped, classes, too_small):
    (row,), warnings, _ = read(FOREIGN, scales={"Severity": {"S2 - minor": mapped}, "Likelihood": {"3": 4}})
    assert (row.classes, row.too_small, row.likelihood, warnings) == (classes, too_small, 4, "")
    assert ("Severity", "S2 - minor") in row.notes


@pytest.mark.parametrize(
    ("corrections", "cause"),
    [
        ({"scales": {"Likelihood": {"3": 6}}}, "does not exist"),
        ({"scales": {"Severity": {"S2 - minor": {"fame": 1}}}}, "does not exist"),
        ({"scales": {"Severity": {"S2 - minor": True}}}, "not valid"),
        ({"columns": {"Severity": "colour"}}, "not a field"),
        ({"colums": {}}, "not valid"),
    ],
)
def test_bad_corrections(read, corrections, cause):
    with pytest.raises(Refusal, match=cause):
        read(FOREIGN, **corrections)


@pytest.mark.parametrize(
    ("safeguards", "count", "names"),
    [
        ("A~B", "2", ["A", "B"]),
        ("A~(B)", "1", ["A"]),
        ("A~B", "1", []),
        ("A", "", []),
        ("A", "0", []),
        ("A~A", "2", ["A"]),
        ("See 1", "1", []),
        ("Inga", "1", []),
    ],
)
def test_no_credit_that_the_file_does_not_give(read, safeguards, count, names):
    assert credited(read(OURS + f"a|b|5,3,2|1|{safeguards}|{count}")[0][0]) == names


@pytest.mark.parametrize("cells", ["PSV|Yes\n||Alarm|No", "PSV~Alarm|Y~N", "Alarm|PSV"])
def test_ipl_column(read, cells):
    (row,), _, _ = read(f"Cause|Consequence|Safeguards|IPL\na|b|{cells}")
    assert (credited(row), len(row.safeguards)) == (["PSV"], 2)


def test_a_sil_that_differs_is_told(read):
    # Bilaga 5 reads SIL 2 at K5/S1 with one barrier.
    (row,), warnings, _ = read(OURS + "a|b|5,3,2|1|PSV|1|SIL 1")
    assert (row.file_sil, row.file_barriers) == ("1", 1)
    assert "The file has “SIL 1”, but our matrix gives “SIL 2”" in warnings


def test_owners_line_by_line(read):
    (row,), _, _ = read("Cause|Consequence|Actions|Owner - Due\na|b|x~y~z|-~Operations - 2026-05-01~Design")
    assert [(a.owner, a.due) for a in row.actions] == [
        ("", None),
        ("Operations", date(2026, 5, 1)),
        ("Design", None),
    ]


def test_owners_that_do_not_pair_up(read):
    (row,), warnings, _ = read("Cause|Consequence|Actions|Owner\na|b|x~y~z|Design~Operations")
    assert (row.notes, "cannot be paired" in warnings) == ([("Owner", "Design\nOperations")], True)


def test_a_date_with_two_readings_is_asked_about(read):
    picture = "Cause|Consequence|Actions|Due\na|b|x|01/02/2026"
    (row,), warnings, _ = read(picture)
    assert (row.actions[0].due, row.actions[0].notes) == (None, (("Due", "01/02/2026"),))
    assert "row 2: “01/02/2026” is not a date with a single reading" in warnings
    assert read(picture, date_order="mdy")[0][0].actions[0].due == date(2026, 1, 2)


def test_letters_like_ours_beside_another_likelihood_are_a_foreign_scale():
    (row,) = read_file(b"Deviation;Cause;Consequence;H;M;E;S;L\nx;a;b;3;2;1;4;2\n", "a.csv").sheets[0].rows
    assert (row.classes, row.likelihood) == ({}, None)


def test_a_column_of_ipls_that_says_there_are_none_gives_no_credit():
    rows = read_file(b"Cause;Consequence;IPLs\na;b;No credit taken\nc;d;PSV-1\ne;f;TBD\n", "a.csv").sheets[0].rows
    assert [[safeguard.name for safeguard in row.safeguards] for row in rows] == [[], ["PSV-1"], []]
