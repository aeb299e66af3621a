import pytest

from hazop.reading.workbook import NoWorksheet

PLAIN = "description cause consequence safeguards actions"
SPLIT = "variable guide_word cause consequence safeguards actions"


def fields_of(contents):
    return " ".join(column.field for column in contents.tables[0].columns)


@pytest.mark.parametrize(
    ("headings", "fields"),
    [
        ("DEVIATION|Possible Cause(s)|Potential consequences|Existing controls|Action required", PLAIN),
        ("Deviaton|Casues|Consequenses|Safegaurds|Reccomendations", PLAIN),
        ("Devation|Couse|Concequence|Safe guards|Recomendation", PLAIN),
        ("Avvikelse|Möjliga orsaker|Konsekvenser|Befintliga skydd|Åtgärder", PLAIN),
        ("Abweichung|Ursachen|Auswirkungen|Gegenmaßnahmen|Empfehlungen", PLAIN),
        ("Abweichung|Moegliche Ursache|Folgen|Maßnahmen|Zusätzliche Maßnahmen", PLAIN),
        ("Afwijking|Oorzaken|Gevolgen|Beveiligingen|Aanbevelingen", PLAIN),
        ("Avvik|Årsaker|Konsekvenser|Eksisterende barrierer|Tiltak", PLAIN),
        (
            "Avvikelse / Deviation|Orsak~Cause|Konsekvens (Consequence)|Skydd / Safeguards|Åtgärd / Action",
            PLAIN,
        ),
        ("1. Deviation|2. Cause|3. Consequence|4. Safeguards|5. Recommendations", PLAIN),
        (
            "Deviation|Causes of deviation|Effects without safeguards|Controls in place|New safeguards",
            PLAIN,
        ),
        (
            "Deviation|Cause~Why?|Consequence~Assume that no safeguard works|Protection|Actions / Comments",
            PLAIN,
        ),
        ("Parameter|Guideword|Cause|Effect|Protective measures|Recommendation", SPLIT),
        ("Parameter|Ledeord|Årsak|Konsekvens|Sikring|Anbefalinger", SPLIT),
        ("Parameter|Gidswoord|Oorzaak|Gevolg|Bestaande maatregelen|Acties", SPLIT),
        (
            "Action by|Action|Action no.|Consequence|Cause type|Cause|#",
            "owner actions note consequence note cause number",
        ),
        ("What if...?|Hazard|Safeguards|Recommendations", "event consequence safeguards actions"),
        (
            "What-If|Answer|Likelihood|Severity|Action",
            "event consequence foreign_likelihood foreign_severity actions",
        ),
        (
            "Cause|Consequence|S|L|RR|S|L",
            "cause consequence foreign_severity foreign_likelihood note note note",
        ),
        ("Årsak|Konsekvens|S|K", "cause consequence foreign_likelihood foreign_severity"),
        ("Cause|Consequence|Residual severity|Severity", "cause consequence note foreign_severity"),
        (
            "No.|Variable|Guide word|Causes|Consequences|K H,M,E|S|Safeguards|Barriers|SIL|SIF|Owner - Due|Comments",
            "number variable guide_word cause consequence classes likelihood safeguards barriers sil sif "
            "owner_due comment",
        ),
    ],
)
def test_headings(read, headings, fields):
    assert fields_of(read(headings)[2]) == fields


def test_a_guess_is_told(read):
    assert "“Consequenses” is taken to be “Consequences”" in read("Cause|Consequenses\na|b")[1]


def test_values_tell_repeated_headings_apart(read):
    rows, _, contents = read("Cause|Consequence|Consequence|Safeguard|Safeguard|Barriers\na|Fire|3|PSV|Alarm|2")
    assert fields_of(contents) == "cause consequence foreign_severity safeguards safeguards barriers"
    assert [safeguard.name for safeguard in rows[0].safeguards] == ["PSV", "Alarm"]


def test_columns_with_no_home_become_notes(read):
    rows, warnings, _ = read("Cause|Consequence|Budget|\na|b|12 kSEK|stray")
    assert list(map(str, rows[0].notes)) == ["Budget: 12 kSEK", "(D): stray"]
    assert "kept as notes: Budget, (D)" in warnings


def test_unknown_headings_can_be_mapped(read):
    picture = "Poikkeama|Syy|Seuraus\nEi virtausta|Pumppu seis|Ylikuumeneminen"
    with pytest.raises(NoWorksheet, match="row 1, has: Poikkeama, Syy, Seuraus") as refusal:
        read(picture)
    headings = [column.heading for column in refusal.value.tables[0].columns]
    (row,), _, _ = read(picture, columns=dict(zip(headings, PLAIN.split(), strict=False)))
    assert (row.deviation, row.cause, row.consequence) == ("Ei virtausta", "Pumppu seis", "Ylikuumeneminen")


def test_a_correction_wins_over_the_guess(read):
    (row,), _, _ = read(
        "Cause|Consequence|Owner|Dept\na|b|x|y",
        columns={"Dept": "owner", "Consequence": "cause", "Cause": "consequence"},
    )
    assert (row.cause, row.consequence, row.notes[-1]) == ("b", "a", ("Owner", "x"))
