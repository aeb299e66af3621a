"""Uploaded documents and pictures. Only kinds that a browser cannot run as a page are taken."""

import hashlib

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from silapp.studies.models import StoredFile

LIMIT_MB = 50

# By content, since the name and the declared type are whatever the sender says.
_SIGNATURES = {b"%PDF-": "application/pdf", b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def read_upload(upload: UploadedFile) -> StoredFile:
    """Checked but not yet saved."""
    if (upload.size or 0) > LIMIT_MB * 1024 * 1024:
        raise ValidationError(_("The file is larger than %(limit)d MB.") % {"limit": LIMIT_MB})
    content = upload.read()
    for start, media_type in _SIGNATURES.items():
        if content.startswith(start):
            return StoredFile(hashlib.sha256(content).hexdigest(), media_type, content)
    raise ValidationError(_("The file is not a PDF, PNG or JPEG. Save or print it as one of those."))


def keep(stored: StoredFile) -> StoredFile:
    StoredFile.objects.bulk_create([stored], ignore_conflicts=True)
    return stored


def show(stored: StoredFile, file_name: str) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(as_attachment=False, filename=file_name) or "inline",
        "Content-Security-Policy": "script-src 'none'; frame-ancestors 'self'",
        "X-Frame-Options": "SAMEORIGIN",
    }
    return HttpResponse(bytes(stored.content), content_type=stored.media_type, headers=headers)
