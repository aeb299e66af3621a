from typing import Any

from django import forms
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Equipment
from silapp.reviews.models import Modification, Revalidation, TouchedEquipment
from silapp.reviews.modifications import remember_places
from silapp.web.forms import RecordForm

MAX_TAGS = 100


class ModificationForm(RecordForm):
    class Meta:
        model = Modification
        fields = ["title", "description", "tags"]

    def prepare(self) -> None:
        equipment = Equipment.objects.filter(plant_id=self.instance.plant_id)
        self.fields["equipment"] = forms.MultipleChoiceField(
            label=_("Equipment that it touches"),
            choices=[(str(one.id), f"{one.name} {one.tag}") for one in equipment],
            initial=[] if self.is_new else [str(link.equipment_id) for link in self.instance.touched.all()],
            required=False,
            widget=forms.CheckboxSelectMultiple,
            help_text=_("With the SIFs, barriers and devices on it.") if equipment else _("The register has none yet."),
        )
        self.order_fields(["title", "description", "equipment", "tags"])

    def clean(self) -> dict[str, Any] | None:
        tags = self.cleaned_data.get("tags", "")
        if not (tags or self.cleaned_data.get("equipment") or self.errors):
            self.add_error("tags", _("Pick some equipment or give a tag, so that the rows can be found."))
        if len(tags.splitlines()) > MAX_TAGS:
            self.add_error("tags", _("Give at most %(limit)d.") % {"limit": MAX_TAGS})
        return super().clean()

    def save(self, commit: bool = True) -> Modification:
        modification: Modification = self.instance
        if modification.closed_at:
            raise Refusal(Message("The change is closed. Record a new one."))
        if self.is_new:
            highest = modification.plant.modifications.aggregate(highest=Max("number"))["highest"]
            modification.number, modification.recorded_at = (highest or 0) + 1, timezone.now()
        super().save()
        modification.touched.exclude(equipment__in=self.cleaned_data["equipment"]).delete()
        for equipment in self.cleaned_data["equipment"]:
            TouchedEquipment.objects.get_or_create(
                plant=modification.plant, modification=modification, equipment_id=equipment
            )
        remember_places(modification)
        return modification


class RevalidationForm(RecordForm):
    class Meta:
        model = Revalidation
        fields = ["due", "interval_years"]
