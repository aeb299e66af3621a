"""Checks a signed protocol from its bytes alone, with no database and no network."""

import json
import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from io import BytesIO
from typing import Any

from asn1crypto import cms
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from silapp.calc.messages import Message, Refusal
from silapp.records import snapshots
from silapp.records.protocol import ATTACHMENT

# They log a traceback for every file that fails, which here is an answer and not a fault.
for _name in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_name).setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Signer:
    meaning: str
    name: str
    signed_at: datetime | None
    issuer: str
    is_trusted: bool


@dataclass
class Report:
    problems: list[Message] = field(default_factory=list)
    signers: list[Signer] = field(default_factory=list)
    snapshot: dict[str, Any] | None = None

    @property
    def is_intact(self) -> bool:
        return not self.problems


def read_certificates(content: bytes) -> list[x509.Certificate]:
    try:
        if b"-----BEGIN" in content:
            return x509.load_pem_x509_certificates(content)
        return [x509.load_der_x509_certificate(content)]
    except ValueError:
        raise Refusal(Message("The file holds no certificate in PEM or DER form.")) from None


def verify(pdf: bytes, trusted: Sequence[x509.Certificate] = ()) -> Report:
    report = Report()
    try:
        _check(pdf, [asn1_x509.Certificate.load(c.public_bytes(Encoding.DER)) for c in trusted], report)
    except Exception:
        # A damaged PDF can break its parser in any way, and every way means the same here.
        report.problems.append(Message("The file is damaged, or is not a signed protocol."))
    return report


def _check(pdf: bytes, roots: list[Any], report: Report) -> None:
    reader = PdfFileReader(BytesIO(pdf))
    signatures = reader.embedded_regular_signatures
    if not signatures:
        report.problems.append(Message("The file has no signature."))
        return
    embedded = _embedded(reader)
    for signature in signatures:
        # At the time of signing, so that a certificate which has since expired still counts.
        signed_at = signature.self_reported_timestamp
        context = ValidationContext(trust_roots=roots, allow_fetching=False, moment=signed_at)
        status = validate_pdf_signature(signature, context, context)
        name = str(signature.sig_object.get("/Name", status.signing_cert.subject.human_friendly))
        issuer = status.signing_cert.issuer.native.get("common_name", status.signing_cert.issuer.human_friendly)
        report.signers.append(Signer(signature.field_name, name, signed_at, issuer, status.trusted))
        if not (status.intact and status.valid and _is_untouched(pdf, signature)):
            report.problems.append(Message("The file has been altered since {name} signed it.", name=name))
        elif not _nothing_added(status, is_last=signature is signatures[-1]):
            report.problems.append(Message("Content has been added since {name} signed it.", name=name))
        elif f"sha256:{snapshots.sha256(embedded)}" not in str(signature.sig_object.get("/Reason", "")):
            report.problems.append(Message("The signature of {name} is not for the embedded data.", name=name))
    if report.is_intact:
        report.snapshot = json.loads(embedded)


def _embedded(reader: PdfFileReader) -> bytes:
    files = [entry.get_object() for entry in list(reader.root["/Names"]["/EmbeddedFiles"]["/Names"])[1::2]]
    (found,) = (file for file in files if file["/UF"] == ATTACHMENT)
    return bytes(found["/EF"]["/F"].data)


def _nothing_added(status: Any, *, is_last: bool) -> bool:
    if is_last:
        return bool(status.coverage == SignatureCoverageLevel.ENTIRE_FILE)
    is_whole = status.coverage == SignatureCoverageLevel.ENTIRE_REVISION
    return bool(is_whole and status.modification_level <= ModificationLevel.FORM_FILLING)


def _is_untouched(pdf: bytes, signature: EmbeddedPdfSignature) -> bool:
    """A signature cannot cover the bytes that hold it, so those must be just what signing writes."""
    _, start, end, _ = signature.sig_object["/ByteRange"]
    content = cms.ContentInfo.load(signature.pkcs7_content)
    exact = content.dump(force=True).hex().upper().encode()
    if not re.fullmatch(b"<" + exact + b"0*>", pdf[start:end]):
        return False
    data, info = content["content"], signature.signer_info
    algorithms = [algorithm.dump() for algorithm in data["digest_algorithms"]]
    return (
        content["content_type"].native == "signed_data"
        and data["version"].native == info["version"].native == "v1"
        and data["encap_content_info"]["content_type"].native == "data"
        and algorithms == [info["digest_algorithm"].dump()]
        and info["sid"].chosen["issuer"].dump() == signature.signer_cert.issuer.dump()
        and _is_chain([x509.load_der_x509_certificate(c.chosen.dump()) for c in data["certificates"]])
    )


def _is_chain(certificates: list[x509.Certificate]) -> bool:
    """Each certificate was issued by one of those enclosed."""
    return all(any(_issued(certificate, issuer) for issuer in certificates) for certificate in certificates)


def _issued(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    try:
        certificate.verify_directly_issued_by(issuer)
    except (ValueError, TypeError, InvalidSignature):
        return False
    return True
