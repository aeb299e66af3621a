import random
import re
from io import BytesIO

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from silapp.records import authority, pades, protocol, signing
from silapp.records.models import Meaning, Protocol
from silapp.records.verifying import verify


@pytest.fixture
def signed(revision, member, manager):
    signing.sign(member, revision, Meaning.PREPARED)
    signing.sign(manager, revision, Meaning.APPROVED)
    return revision.pdf()


def with_a_page_rewritten(pdf):
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    writer.add_stream_to_page(1, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 900 900 re f")))
    writer.write(output := BytesIO())
    return output.getvalue()


def test_one_changed_byte_is_found_wherever_it_is(signed):
    chance = random.Random(1)
    # The last signature does not cover the bytes that hold it, so most trials go there.
    start, end = list(re.finditer(rb"/Contents <([0-9A-F]{2000,})>", signed))[-1].span(1)
    used = start + len(signed[start:end].rstrip(b"0"))
    places = [0, start + 51, used + 9, end - 1, len(signed) - 1]
    places += chance.sample(range(len(signed)), 8) + chance.sample(range(start, used), 20)
    assert verify(signed).is_intact
    for place in places:
        other = b"1" if signed[place] != ord("1") else b"2"
        assert not verify(signed[:place] + other + signed[place + 1 :]).is_intact, place
    letter = signed.index(b"A", start)
    assert not verify(signed[:letter] + b"a" + signed[letter + 1 :]).is_intact


def test_anything_added_is_found_also_under_a_further_signature(signed, revision):
    for altered in (signed + b"\n", signed + b"% a comment\n", with_a_page_rewritten(signed)):
        assert "has been added" in str(verify(altered).problems[-1])
    box, signature = Protocol.objects.get().boxes["reviewed"], revision.signatures.first()
    covered = pades.sign(
        with_a_page_rewritten(signed),
        authority.issue("Reviewer", "reviewer"),
        field="reviewed",
        name="Reviewer",
        reason=f"sha256:{revision.sha256}",
        box=box,
        stamp=protocol.render_stamp(signature, box),
    )
    assert "has been added" in str(verify(covered).problems[0])


def test_trust_comes_only_from_the_given_certificates(signed, tmp_path, monkeypatch):
    ours = authority.own_certificates()
    monkeypatch.setenv("SILAPP_DATA_DIR", str(tmp_path))
    strangers = [authority.authority().certificate]
    trusted = [[signer.is_trusted for signer in verify(signed, roots).signers] for roots in (ours, strangers, [])]
    assert trusted == [[True, True], [False, False], [False, False]]


def test_what_is_not_a_signed_protocol_is_not_intact(revision):
    for content in (revision.pdf(), revision.pdf()[:5000], b"not a PDF"):
        assert not verify(content).is_intact
