"""The way in: a file's bytes to its contents."""

import re

from hazop.reading.checks import check_sheets
from hazop.reading.corrections import Corrections, Job
from hazop.reading.open_pha import read_open_pha
from hazop.reading.ratings import warn_of_unmapped
from hazop.reading.results import Contents
from hazop.reading.workbook import read_workbook
from silapp.calc.calibration import Calibration
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Message, Refusal
from silapp.tabular.files import read_grids
from silapp.tabular.limits import check_size

_JSON_OBJECT = re.compile(rb'(```\w*\s*)?\{\s*["}]')
_BASE64 = re.compile(rb'"?[A-Za-z0-9+/=\r\n]{40,}"?')


def read_file(
    content: bytes, file_name: str, calibration: Calibration = DEFAULT, corrections: Corrections | None = None
) -> Contents:
    """Read a spreadsheet or an Open-PHA file, or raise a Refusal that names the cause."""
    check_size(content)
    job = Job(calibration, corrections or Corrections())
    job.corrections.check(calibration)
    # Dropping NULs and byte-order marks lets one look serve every Unicode encoding.
    opening = content[:400].replace(b"\x00", b"").strip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    is_opha = file_name.lower().endswith(".opha")
    if (is_opha and _BASE64.fullmatch(opening)) or opening.startswith(b"U2FsdGVkX1"):
        raise Refusal(Message("The file is encrypted. Turn off encryption in Open-PHA's settings, and save it again."))
    if is_opha or _JSON_OBJECT.match(opening):
        read_open_pha(content, job)
    else:
        read_workbook(read_grids(content, file_name), job)
    check_sheets(job.contents.sheets, job)
    warn_of_unmapped(job)
    return job.contents
