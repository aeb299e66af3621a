from silapp.sheets import rows
from silapp.sheets.forms import SheetForm
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Sheet


class FirstRowForm(SheetForm):
    """The head of a sheet that starts with one empty row."""

    def start(self, sheet: Sheet) -> None:
        rows.insert(sheet, KINDS[sheet.kind].grids[0])
