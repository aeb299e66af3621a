"""How large a file may be. Each limit is checked before the memory that it guards is used."""

from dataclasses import dataclass

from silapp.calc.messages import Message, Refusal

MAX_FILE_MB = 50
MAX_UNPACKED_MB = 250
MAX_SHEETS = 1000
MAX_ROWS = 100_000
MAX_COLUMNS = 256
MAX_CELLS = 5_000_000
MAX_HTML_TAGS = 1_000_000
MAX_CELL_CHARACTERS = 32_767
MAX_CHARACTERS = 200_000_000

MEGABYTE = 1024 * 1024


def check_size(content: bytes) -> None:
    if len(content) > MAX_FILE_MB * MEGABYTE:
        raise Refusal(Message("The file is larger than the limit of {limit} MB.", limit=MAX_FILE_MB))
    if not content.strip():
        raise Refusal(Message("The file is empty."))


def check_extent(sheet: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise Refusal(Message("“{sheet}” goes past the limit of {limit} rows.", sheet=sheet, limit=MAX_ROWS))
    if columns > MAX_COLUMNS:
        raise Refusal(Message("“{sheet}” goes past the limit of {limit} columns.", sheet=sheet, limit=MAX_COLUMNS))
    _check_cells(rows * columns)


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise Refusal(Message("The file has more than the limit of {limit} sheets.", limit=MAX_SHEETS))


def check_characters(count: int) -> None:
    if count > MAX_CHARACTERS:
        raise Refusal(Message("The file holds more than {limit} characters of text.", limit=MAX_CHARACTERS))


def too_long(sheet: str, row: int) -> Refusal:
    return Refusal(
        Message(
            "“{sheet}”, row {row}: a cell is longer than the limit of {limit} characters.",
            sheet=sheet,
            row=row,
            limit=MAX_CELL_CHARACTERS,
        )
    )


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise Refusal(Message("The file spans more than the limit of {limit} cells.", limit=MAX_CELLS))


@dataclass
class Budget:
    """What the sheets of one file have used between them."""

    sheets: int = 0
    rows: int = 0
    cells: int = 0
    characters: int = 0

    def spend(self, *, sheets: int = 0, rows: int = 0, cells: int = 0, characters: int = 0) -> None:
        self.sheets += sheets
        self.rows += rows
        self.cells += cells
        self.characters += characters
        check_sheets(self.sheets)
        _check_cells(self.cells)
        check_characters(self.characters)
        if self.rows > MAX_ROWS:
            raise Refusal(Message("The file has more than the limit of {limit} rows.", limit=MAX_ROWS))
