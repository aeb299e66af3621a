"""Warnings that need a whole sheet: numbers, references, and the file's own SIL."""

from hazop.calc.rating import Rating, read_sil
from hazop.reading.cells import REFERENCE
from hazop.reading.corrections import Job
from hazop.reading.results import Row, Sheet
from silapp.calc.messages import Message
from silapp.calc.sil import INCOMPLETE, MATRIX_SYMBOLS, Need


def check_sheets(sheets: list[Sheet], job: Job) -> None:
    numbers = {row.number for sheet in sheets for row in sheet.rows}
    needs: dict[tuple, Need] = {}
    for sheet in sheets:
        seen = set()
        for row in sheet.rows:
            causes = _dangling(row, numbers) + _differences(row, needs, job)
            if row.number and row.number in seen:
                causes.append(Message("The number {number} is used more than once.", number=row.number))
            seen.add(row.number)
            for cause in causes:
                job.warn(cause, sheet.source, row.source_row)


def _dangling(row: Row, numbers: set[str]) -> list[Message]:
    texts = (row.cause, row.consequence, *(s.name for s in row.safeguards), *(a.text for a in row.actions))
    return [
        Message("“{text}” refers to a number that no row has.", text=text)
        for text in texts
        if (reference := REFERENCE.fullmatch(text)) and reference[1] not in numbers
    ]


def _differences(row: Row, needs: dict[tuple, Need], job: Job) -> list[Message]:
    found = []
    credited = sum(safeguard.credited for safeguard in row.safeguards)
    if row.details:
        # Our own export also brings the claims that were not counted.
        credited = max(0, credited - sum(known.credit == "claimed" for known in row.details.safeguards))
    if row.file_barriers is not None and row.file_barriers != credited:
        found.append(
            Message(
                "The file counts {count} barriers, but {ours} are credited.",
                count=row.file_barriers,
                ours=credited,
            )
        )
    if row.file_sil is not None and row.classes:
        case = (*row.classes.items(), row.likelihood, credited)
        if case not in needs:
            needs[case] = read_sil(job.calibration, Rating(row.classes, row.likelihood), credited).need
        theirs = MATRIX_SYMBOLS[row.file_sil]
        if needs[case] not in (INCOMPLETE, theirs):
            found.append(
                Message(
                    "The file has “{theirs}”, but our matrix gives “{ours}”.",
                    theirs=theirs.label,
                    ours=needs[case].label,
                )
            )
    return found
