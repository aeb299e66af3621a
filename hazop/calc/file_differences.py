"""Where an imported file's SIL or count of barriers is not ours. It stays a finding until the team accepts ours."""

from collections.abc import Iterator, Mapping
from typing import Any

from hazop.calc.scenarios import Assessment
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.calc.sil import MATRIX_SYMBOLS

CODES = ("file_sil_differs", "file_barriers_differ")


def differences(scenario: Mapping[str, Any], assessment: Assessment) -> Iterator[Finding]:
    row, count, ours = scenario["id"], scenario.get("file_barriers"), assessment.reading.barriers
    # A row that is set aside needs no SIL.
    theirs, need = MATRIX_SYMBOLS.get(scenario.get("file_sil", "")), assessment.need or MATRIX_SYMBOLS["-"]
    if theirs and theirs != need:
        message = Message(
            "The imported file has “{theirs}”, but here it is “{ours}”.", theirs=theirs.label, ours=need.label
        )
        yield Finding(CODES[0], message, row)
    if count is not None and count != ours:
        message = Message("Barriers counted: {theirs} in the imported file, but {ours} here.", theirs=count, ours=ours)
        yield Finding(CODES[1], message, row)
