from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from hazop.models import Scenario
from lopa.detailed.hazop_rows import row_label
from lopa.detailed.linking import link, rated_rows
from silapp.sheets import rows
from silapp.sheets.forms import SheetForm
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Sheet


def describe(row: Scenario) -> str:
    story = Truncator(" ".join(f"{row.cause.text} → {row.consequence}".split())).chars(140)
    return f"{row_label(row.sheet.title, row.number)}: {story}"


class _RowsField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, row: Scenario) -> str:
        return f"{describe(row)} (K{max(row.severity.values())}{f', {row.sif}' if row.sif else ''})"


class DetailedForm(SheetForm):
    def prepare(self) -> None:
        super().prepare()
        if self.is_new and (found := rated_rows(self.instance.study)).exists():
            self.fields["rows"] = _RowsField(
                found,
                required=False,
                label=_("Start from these HAZOP rows"),
                help_text=_("Choose rows with the same SIF and consequence. Their causes and barriers are linked."),
            )
            self.order_fields(["title", "rows"])

    def start(self, sheet: Sheet) -> None:
        grids = {grid.key: grid for grid in KINDS[sheet.kind].grids}
        rows.insert(sheet, grids["subject"])
        rows.insert(sheet, grids["conclusion"])
        for row in self.cleaned_data.get("rows") or [None]:
            (cause,) = rows.insert(sheet, grids["causes"])
            if row:
                link(cause, row)
