from django import forms
from django.utils.translation import gettext_lazy as _

from hazop import starting_points
from hazop.models import Node, Screening, Variable
from silapp.sheets import rows
from silapp.sheets.action_columns import list_items
from silapp.sheets.columns import store
from silapp.sheets.forms import SheetForm
from silapp.sheets.kinds import KINDS
from silapp.studies.models import Sheet
from silapp.web.forms import RecordForm


class VariableForm(RecordForm):
    class Meta:
        model = Variable
        fields = ["name", "guide_words"]


class NodeForm(SheetForm):
    details_model = Node
    details_fields = ("boundaries", "design_intent", "notes")

    def prepare(self) -> None:
        super().prepare()
        if self.is_new:
            templates = [(key, label) for key, (label, _variables) in starting_points.NODE_TEMPLATES.items()]
            self.fields["template"] = forms.ChoiceField(
                label=_("Start with the deviations of"),
                choices=[("", _("Nothing: an empty sheet")), *templates],
                required=False,
            )

    def start(self, sheet: Sheet) -> None:
        template = self.cleaned_data["template"]
        for variable, guide_word in starting_points.deviations(template) if template else [("", "")]:
            deviation, *_below = rows.insert(sheet, KINDS[sheet.kind].grids[0])
            store(deviation, variable=variable, guide_word=guide_word)


class ScreeningForm(SheetForm):
    details_model = Screening
    details_fields = ("notes",)

    def prepare(self) -> None:
        super().prepare()
        if self.is_new:
            self.fields["general"] = forms.BooleanField(
                label=_("Start with general What-If questions (SWIFT)"), required=False
            )
            self.fields["questions"] = forms.CharField(
                label=_("Your own What-If questions"),
                help_text=_("One on each line. Each becomes a row."),
                required=False,
                max_length=10_000,
                widget=forms.Textarea({"rows": 4}),
            )

    def start(self, sheet: Sheet) -> None:
        general = starting_points.WHAT_IF_QUESTIONS if self.cleaned_data["general"] else []
        for question in [*list_items(self.cleaned_data["questions"]), *map(str, general)] or [""]:
            (event,) = rows.insert(sheet, KINDS[sheet.kind].grids[0])
            store(event, event=question)
