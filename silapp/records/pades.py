"""Adds one PAdES signature to a protocol, leaving every earlier byte as it is."""

import tempfile
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from asn1crypto import keys, x509
from cryptography.hazmat.primitives import serialization
from django.conf import settings
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, Margins, SimpleBoxLayoutRule
from pyhanko.sign import fields, signers, timestamps
from pyhanko.stamp import StaticStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from silapp.calc.messages import Message, Refusal
from silapp.records.authority import Identity

_DER = serialization.Encoding.DER
_TIME_STAMP_WAIT_S = 10


class _TimeStamps(timestamps.HTTPTimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except (OSError, ValueError, TypeError, KeyError):
            # Only the host is named, since the address may hold a password.
            message = Message(
                "The time-stamp service at {host} gave no time stamp, so nothing has been signed. Try again later.",
                host=urlsplit(self.url).hostname,
            )
            raise Refusal(message) from None


def sign(
    pdf: bytes, identity: Identity, *, field: str, name: str, reason: str, box: dict[str, Any], stamp: bytes
) -> bytes:
    """`stamp` is a one-page PDF that is shown in the box."""
    private = identity.key.private_bytes(_DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    chain = [x509.Certificate.load(certificate.public_bytes(_DER)) for certificate in identity.chain]
    signer = signers.SimpleSigner(
        signing_cert=x509.Certificate.load(identity.certificate.public_bytes(_DER)),
        signing_key=keys.PrivateKeyInfo.load(private),
        cert_registry=SimpleCertificateStore.from_certs(chain),
    )
    metadata = signers.PdfSignatureMetadata(
        field_name=field,
        name=name,
        reason=reason,
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    place = fields.SigFieldSpec(field, on_page=box["page"], box=tuple(box["rectangle"]))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stamp.pdf")
        path.write_bytes(stamp)
        layout = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MID, AxisAlignment.ALIGN_MID, Margins())
        style = StaticStampStyle.from_pdf_file(str(path), border_width=0, background_layout=layout)
        stamps = _TimeStamps(settings.TIMESTAMP_URL, timeout=_TIME_STAMP_WAIT_S) if settings.TIMESTAMP_URL else None
        signing = signers.PdfSigner(metadata, signer, timestamper=stamps, stamp_style=style, new_field_spec=place)
        return bytes(signing.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf))).getvalue())
