import re
from io import BytesIO

import pypdf
import pytest

from hazop.node import GRID
from silapp.calc.barriers import CRITERIA
from silapp.plants.models import Barrier
from silapp.records import pdf
from silapp.sheets.filling import add_row
from silapp.studies.models import Attendance, Drawing, Meeting, ParkedQuestion, Participant, Sheet, Study
from tests.support.pdfs import draft_pdf, pages_of, poppler
from tests.support.plants import HOSTILE


def test_a_long_sheet_repeats_its_headings_counts_its_pages_and_loses_no_word(node, study):
    words = [f"w{number}x" for number in range(700)]
    for number in range(45):
        add_row(node, GRID, text=f"start{number}x " + "long text " * (number % 9), comment=f"end{number}x")
    add_row(node, GRID, consequence=" ".join(words), comment="Q" * 300)
    content = draft_pdf(study, "sv")
    pages = pages_of(content)
    sheet = [page for page in pages if "METOD: UTBYGGD HAZOP" in page]
    assert len(sheet) >= 4
    for number, page in enumerate(sheet, start=1):
        assert f"Sida {number} av {len(sheet)}" in page
        assert "Granskningsunderlag" in page
        assert "Orsaker Konsekvenser" in page or not re.search(r"(start|w)[0-9]+x", page)
        assert re.findall(r"start([0-9]+)x", page) == re.findall(r"end([0-9]+)x", page)
    assert re.findall(r"w[0-9]+x", " ".join(sheet)) == words
    assert "".join(sheet).count("Q") == 300
    assert all("Utkast, inte signerat" in page for page in pages)
    assert "841.89 x 595.276 pts" in poppler("pdfinfo", content)
    # Nothing is drawn below the foot of the page, where it would be in the file but not on paper.
    assert (
        max(map(float, re.findall(r'yMax="([0-9.]+)">w[0-9]', poppler("pdftotext", content, "-bbox", after="-")))) < 560
    )


def test_the_meeting_and_hostile_text_reach_the_protocol_as_text(node, study):
    Study.objects.update(title=HOSTILE)
    add_row(node, GRID, consequence=HOSTILE, safeguards=HOSTILE, actions=HOSTILE, sif=HOSTILE, severity="111")
    Sheet.objects.update(title=HOSTILE)
    person = Participant.objects.create(study=study, name="Instrument engineer", disciplines=["instrumentation"])
    meeting = Meeting.objects.create(study=study, date="2027-01-04", subject="First meeting")
    Attendance.objects.create(study=study, meeting=meeting, participant=person)
    Drawing.objects.create(study=study, number="426-00-28", revision="C")
    ParkedQuestion.objects.create(study=study, raised="2027-01-04", question="Is the valve fire safe?")
    Barrier.objects.update(pfd=0.1, **dict.fromkeys(CRITERIA, True))
    text = " ".join(pages_of(draft_pdf(study)))
    assert text.count(HOSTILE) >= 5
    assert "Instrument engineer Instrumentation Present" in text
    for expected in ("2027-01-04 First meeting", "426-00-28 C", "Still parked: Is the valve fire safe?"):
        assert expected in text
    assert "covers instrumentation" not in text
    assert "Not confirmed: reduces the risk at least 100 times" in text


def test_the_longest_head_leaves_the_rows_clear_and_many_governing_rows_are_named_by_number(node, study):
    Sheet.objects.update(documents="WWWWWWWWW " * 30)
    for _ in range(6):
        add_row(node, GRID, consequence="Rupture", sif="Trip", severity="4,1,1", likelihood="3")
    content = draft_pdf(study)
    assert re.search(r"row \d(, \d){5}", pages_of(content)[1])
    assert "Actions (0) The study has no actions." in pages_of(content)[1]
    boxes = poppler("pdftotext", content, "-bbox", after="-")
    head_ends = max(map(float, re.findall(r'yMax="([0-9.]+)">WWW', boxes)))
    assert head_ends < min(map(float, re.findall(r'yMin="([0-9.]+)"[^>]*>Deviation', boxes)))


def test_a_revision_embeds_its_json_and_is_no_draft(revision):
    assert pypdf.PdfReader(BytesIO(revision.pdf())).attachments["revision.json"] == [revision.snapshot.encode()]
    text = " ".join(pages_of(revision.pdf()))
    assert "DRAFT" not in text
    assert "The study has no actions." not in text
    reader = pypdf.PdfReader(BytesIO(revision.pdf()))
    links = [reader.named_destinations.get(note.get_object().get("/Dest")) for note in reader.pages[0].annotations]
    begins = [reader.get_destination_page_number(mark) for mark in reader.outline[1:]]
    assert [reader.get_destination_page_number(link) for link in links if link] == begins == [1, 2, 3, 4]
    for expected in (
        revision.sha256,
        "First issue",
        "Trip SIL 2",
        "Adopted by Manager (manager)",
        "seen in a protocol",
    ):
        assert expected in text


@pytest.mark.parametrize(
    "tag", ['<link rel="stylesheet" href="{}">', '<link rel="attachment" href="{}">', '<img src="{}">']
)
def test_rendering_reads_no_file_even_if_markup_should_slip_through(tmp_path, caplog, tag):
    (tmp_path / "secret.css").write_text("body::before { content: 'SECRET' }")
    with pdf.printer([]) as printer:
        content = printer.lay_out(tag.format((tmp_path / "secret.css").as_uri()) + "Text").write_pdf()
    assert (pages_of(content), list(pypdf.PdfReader(BytesIO(content)).attachments)) == (["Text"], [])
    assert "disallowed protocol" in caplog.text
