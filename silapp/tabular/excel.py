"""Excel workbooks, read by calamine."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from silapp.calc.messages import Message, Refusal
from silapp.tabular import limits
from silapp.tabular.grid import Grid, Merge, make_grid
from silapp.tabular.xlsx_survey import Survey, survey_workbook


def read_xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    return _read(content, survey_workbook(archive))


def read_xls(content: bytes) -> list[Grid]:
    return _read(content, {})


def damaged() -> Refusal:
    return Refusal(Message("The file is damaged or cut short. Open it in a spreadsheet and save it again."))


def _read(content: bytes, surveys: dict[str, Survey]) -> list[Grid]:
    budget, grids = limits.Budget(), []
    with _calamine_errors():
        workbook = CalamineWorkbook.from_filelike(BytesIO(content))
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            limits.check_extent(about.name, last_row + 1, last_column + 1)
            survey = surveys.get(about.name, Survey())
            values = survey.complete(sheet.to_python(skip_empty_area=False))
            merges = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
            grid = make_grid(about.name, values, merges, budget)
            grid.hidden = about.visible != SheetVisibleEnum.Visible
            grid.comments, grid.warnings = survey.comments, survey.warnings
            grids.append(grid)
    return grids


@contextmanager
def _calamine_errors() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise Refusal(Message("The file is protected by a password. Save a copy without one.")) from None
    except (CalamineError, OSError, OverflowError):
        raise damaged() from None
    except BaseException as error:
        # A panic in Rust arrives as a class that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise damaged() from None
        raise
