from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role, User
from silapp.calc.messages import Message, Refusal
from silapp.history import restoring
from silapp.history.changes import Scope, change
from silapp.history.models import Entry
from silapp.history.words import Names, changes_in_words, tell
from silapp.plants.models import Plant
from silapp.studies.models import Study
from silapp.web.pages import form_page

_SHOWN_AT_MOST = 200


class RestoreForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)
    """The record's newest entry when the form was shown, so that nothing is replaced unseen."""

    def __init__(self, *args: Any, entry: Entry, user: User, scope: Scope) -> None:
        super().__init__(*args)
        self.entry, self.user, self.scope = entry, user, scope
        self.newest = Entry.objects.filter(object_id=entry.object_id).latest("id")
        self.is_deletion = entry.action == Entry.Action.DELETE
        self.initial = {"seen": self.newest.id}

    def effect(self) -> list[Any]:
        """What comes back, in the history's words."""
        if self.is_deletion:
            deleted = restoring.deleted_with(self.entry)[:_SHOWN_AT_MOST]
            return [told for found in changes_in_words(deleted[::-1]) for told in found]
        now = self.newest.values
        made = Entry(action=Entry.Action.UPDATE, subject=self.entry.subject, before=now)
        made.after = now | restoring.old_values(self.entry)
        made.sheet_id, made.row_id = self.entry.sheet_id, self.entry.row_id
        return [tell(made, Names([made]))] if made.after != now else []

    def save(self) -> None:
        if not self.is_deletion and self.cleaned_data["seen"] not in (None, self.newest.id):
            self.data = {"seen": self.newest.id}
            raise Refusal(Message("Someone has just changed it. Read it again before you restore."))
        with change(self.user, self.scope, reason=_("Restored from entry %(number)d") % {"number": self.entry.id}):
            (restoring.restore_deleted if self.is_deletion else restoring.restore_values)(self.entry)


@requires(Role.TEAM)
def restore(request: Request, entry: int, plant: Plant | None = None, study: Study | None = None) -> HttpResponse:
    found = get_object_or_404(Entry, id=entry, plant_id=request.plant.id, study_id=study and study.id)
    if not restoring.is_restorable(found):
        raise Http404
    back = reverse("study-history", args=[study.code]) if study else reverse("plant-history", args=[request.plant.code])

    def done(_saved: None) -> str:
        messages.success(request, _("It has been restored, as a new change."))
        return back

    return form_page(
        request,
        study or plant,
        lambda *sent: RestoreForm(*sent, entry=found, user=request.user, scope=study or plant),
        title=_("Restore"),
        submit=_("Restore"),
        back=back,
        done=done,
        whole_plant=True,
        preview=None if study else found.object_id,
        template="history/restore.html",
    )
