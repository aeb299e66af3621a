from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from hazop.models import Node, Safeguard, Scenario
from silapp.comparing.studies import compare
from silapp.comparing.words import marked_up
from silapp.jobs.models import Job
from silapp.plants.models import Barrier
from silapp.records import snapshots
from silapp.records.freezing import freeze
from silapp.records.models import compared_with
from silapp.sheets.filling import add_sheet
from silapp.studies.models import Participant
from tests.support.pdfs import draft_pdf, pages_of
from tests.support.plants import HOSTILE, client_of
from tests.support.records import approved, text_of
from tests.support.sheets import run_jobs

texts = st.lists(st.sampled_from(["a", "b", "<i>", "&amp;", "0,1", " ", " ", "\n"])).map("".join)


@given(texts, texts)
def test_both_texts_can_be_read_back_from_the_marked_up_one(before, after):
    def without(tag):
        cell = html.fragment_fromstring(f"<p>{marked_up(before, after)}</p>")
        for element in cell.findall(tag):
            element.drop_tree()
        return cell.text_content().split()

    assert (without("ins"), without("del")) == (before.split(), after.split())


def since(revision):
    return compare(snapshots.read(revision.content), snapshots.read(snapshots.take(revision.study)))


def rows_of(comparison):
    return [(change.row.record["number"], *change.labels) for sheet in comparison.sheets for change in sheet.rows]


def test_bilaga_3_against_bilaga_5_shows_row_4_split_and_sil_3_gone(scribe, member, auditor, study):
    """Rows 2 and 4 of Johansson (2006). Her protocols read SIL 2 and SIL 3, and after the split SIL 2 and none."""
    rupture = {"consequence": "Högt tryck som kan leda till ledningsbrott", "severity": "532", "sif": "Sektionering"}
    rupture["safeguards"] = "+Mekanisk överströmning\n+Sprängbleck"
    scribe.add(number="2", severity="532", likelihood="1", safeguards="+Rörbrottsventil", sif="Sektionering")
    scribe.add(number="4", text="Högt tryck i förgasare", likelihood="5", **rupture)
    Barrier.objects.update(kind="mechanical")
    Safeguard.objects.update(reason="As in the source")
    first = approved(member, study)
    scribe.add(1, level=2, likelihood="2", **rupture)
    Safeguard.objects.update(reason="As in the source")
    scribe.fill(1, consequence="Marginellt högre tryck", severity="-", safeguards="", sif="")

    comparison, new = since(first), scribe.column("number")[2]
    assert [(sif.name, sif.before.sil, sif.after.sil) for sif in comparison.sifs] == [("Sektionering", 3, 2)]
    assert rows_of(comparison) == [("4", "Split", "Changed"), (new, "Split from row 4")]
    assert [(one.before.tone, one.after) for one in comparison.results if one.number == "4"] == [("sil3", None)]

    client, url = client_of(auditor), "/studies/S-1/revisions/compare/?from=draft&to=1"
    page = text_of(client.get(url))
    assert page.index("Sektionering SIL 3 SIL 2") < page.index("Split from row 4")
    client.post(url)
    run_jobs()
    (printed,) = pages_of(bytes(Job.objects.get().file))
    (in_protocol,) = (page for page in pages_of(draft_pdf(study))[1:] if "Changes since revision 1" in page)
    for text in (printed, in_protocol):
        assert ("Sektionering SIL 3 SIL 2" in text, "Split from row 4" in text) == (True, True)


def test_rows_are_followed_through_moving_and_renumbering(scribe, member, study):
    for text in ("One", "Two", "Three", "Four", "Five is a long text"):
        scribe.add(consequence=text)
    first = freeze(member, study, "First", "en")
    assert since(first).is_empty
    scribe.do("place", level=0, source=scribe.target(0, 0), beside=scribe.target(3, 0), is_move=True)
    scribe.do("delete", level=0, target=scribe.target(0, 0))
    scribe.fill(3, consequence="Five is a short text")
    scribe.add(consequence=HOSTILE)
    assert rows_of(since(first)) == [("1", "Moved"), ("2", "Removed"), ("5", "Changed"), ("6", "Added")]
    page = scribe.client.get("/studies/S-1/revisions/compare/").text
    assert ("Five is a <del>long</del> <ins>short</ins> text" in page, "<img src=x" in page) == (True, False)
    scribe.do("renumber")
    assert [labels for _number, *labels in rows_of(since(first))].count(["Added"]) == 1


def test_what_no_cell_shows_is_listed_too(scribe, member, study):
    scribe.add(safeguards="+PSV")
    first = freeze(member, study, "First", "en")
    Scenario.objects.update(waiver="Not needed")
    Safeguard.objects.update(reason="Tested")
    Node.objects.update(design_intent="Cool")
    Barrier.objects.update(pfd=0.01)
    Participant.objects.create(study=study, name="Operator", job="Shift")
    add_sheet(study, "screening", title="New")
    comparison = since(first)
    told = [*comparison.sheets[0].details, *comparison.others]
    assert {d.after for one in told for d in one.differences} == {"Not needed", "Tested", "Cool", "0.01", "Shift"}
    assert (comparison.sheets[1].sheet.title, comparison.sheets[1].label) == ("New", "Added")


def test_changes_are_counted_from_the_last_approved_revision(node, member, study):
    freeze(member, study, "Never signed", "en")
    assert compared_with(study).number == 1
    approved(member, study)
    freeze(member, study, "Never signed", "en")
    assert [compared_with(study, before).number for before in (2, 3, None)] == [1, 2, 2]
