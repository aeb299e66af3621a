import pytest

from hazop.reading.corrections import Corrections
from hazop.reading.files import read_file
from tests.spreadsheets import as_csv, table


@pytest.fixture
def read():
    """Reads a picture of a table, and gives its rows, its warnings as one text, and the whole contents."""

    def read(picture, write=as_csv, merges=(), **corrections):
        content = write({"Sheet1": table(picture)}, merges)
        contents = read_file(content, "Sheet1.xls", corrections=Corrections.from_json(corrections))
        rows = [row for sheet in contents.sheets for row in sheet.rows]
        return rows, "\n".join(str(warning.message) for warning in contents.warnings), contents

    return read
