import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from silapp.accounts.models import User
from silapp.calc.messages import Refusal
from silapp.history.models import Entry
from silapp.records import authority, company, signing
from silapp.records.auditing import audit
from silapp.records.models import Meaning
from silapp.records.verifying import verify
from tests.support import certificates
from tests.support.pdfs import poppler
from tests.support.plants import PASSWORD, client_of
from tests.support.records import text_of


@pytest.fixture
def use(settings, tmp_path, monkeypatch):
    monkeypatch.setenv("SILAPP_DATA_DIR", str(tmp_path))
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSWORD = str(tmp_path / "company.p12"), "lösen"
    return lambda identity: (tmp_path / "company.p12").write_bytes(certificates.as_pkcs12(identity, "lösen"))


def test_a_company_signs_with_time_stamps_through_an_outage_a_renewal_and_a_leaver(
    revision, member, manager, use, settings, tmp_path, monkeypatch
):
    root = certificates.make("Company root", is_authority=True)
    use(certificates.make("Company seal", root))
    unsigned, client, url = revision.pdf(), client_of(member), "/studies/S-1/revisions/1/sign/prepared/"
    with certificates.time_stamp_service(root) as service:
        settings.TIMESTAMP_URL = service.url
        for service.fault in ((503, b""), (200, b"not a time stamp")):
            assert "gave no time stamp, so nothing has been signed" in client.post(url, {"password": PASSWORD}).text
        assert (revision.pdf(), Entry.objects.filter(subject="signing_refused").count()) == (unsigned, 2)
        service.fault = None
        assert client.post(url, {"password": PASSWORD}).status_code == 302
        use(certificates.make("Company authority", root, is_authority=True))
        User.objects.filter(id=member.id).update(is_active=False, name="Has left")
        signing.sign(manager, revision, Meaning.APPROVED)

    pdf = revision.pdf()
    report = verify(pdf, [root.certificate])
    assert [(s.name, s.issuer, s.is_trusted, s.time_stamp.is_trusted) for s in report.signers] == [
        ("Member (member)", "Company root", True, True),
        ("Manager (manager)", "Company authority", True, True),
    ]
    assert poppler("pdfsig", pdf).count("Signature is Valid") == 2
    assert audit().breaks == []
    namesake = certificates.make("Company root", is_authority=True)
    assert [signer.is_trusted for signer in verify(pdf, [namesake.certificate]).signers] == [False, False]

    def uploaded(content):
        return text_of(client_of(manager).post("/verify/", {"protocol": SimpleUploadedFile("p.pdf", content)}))

    for expected in ("signed with trusted keys", "Time-stamped", "is as signed", "on record here"):
        assert expected in uploaded(pdf)
    assert "Not intact" in uploaded(pdf + b" ")
    monkeypatch.setenv("SILAPP_DATA_DIR", str(tmp_path / "a stranger's"))
    authority.authority()
    assert "but not trusted" in uploaded(pdf)


def test_a_certificate_that_cannot_sign_is_refused_with_the_cause(use, settings):
    def refusal():
        with pytest.raises(Refusal) as raised:
            company.identity_of("Name", "name")
        return str(raised.value)

    assert "cannot be read" in refusal()
    use(certificates.make("Expired", days_left=-1))
    assert "it is valid from" in refusal()
    settings.SIGNING_PASSWORD = "wrong"
    assert "the password is wrong" in refusal()
    assert authority.own_certificates() == []
