from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from silapp.plants.devices import Device
from silapp.web.forms import RecordForm
from verification.log.recording import save_entry
from verification.models import Basis, LogEntry, Member


class LogEntryForm(RecordForm):
    class Meta:
        model = LogEntry
        fields = ["kind", "date", "device", "result", "performed_by", "notes"]

    def prepare(self) -> None:
        entry, field = self.instance, self.fields["device"]
        if self.is_new:
            self.initial.update(date=timezone.localdate(), kind=LogEntry.Kind.PROOF_TEST)
        members = Member.objects.filter(sheet__in=Basis.objects.filter(sif_id=entry.sif_id).values("sheet"))
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = Device.objects.filter(Q(id__in=members.values("device")) | Q(id=entry.device_id))
        field.empty_label = _("The whole SIF")

    def save(self, commit: bool = True) -> Any:
        return save_entry(self.instance)
