"""Reads PDFs with Poppler, which shares no code with what wrote them."""

import subprocess
import tempfile
from pathlib import Path

from django.utils import translation

from silapp.jobs.starting import Running
from silapp.records.exports import export


def poppler(program, pdf, *before, after=()):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file.pdf")
        path.write_bytes(pdf)
        return subprocess.run([program, *before, path, *after], capture_output=True, encoding="utf-8").stdout


def pages_of(pdf):
    """The text of each page in the order it was written, with white space folded."""
    return [" ".join(page.split()) for page in poppler("pdftotext", pdf, "-raw", after=["-"]).split("\f")[:-1]]


def draft_pdf(study, language="en"):
    with translation.override(language):
        return export(Running(study, None), "pdf").file
