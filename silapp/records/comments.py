"""Remarks on a revision's rows, and the team's answers."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from silapp.accounts.models import Role
from silapp.records.models import Comment

Thread = list[Comment]
"""All that has been said of one row, oldest first."""


def threads(comments: QuerySet[Comment]) -> list[Thread]:
    found: dict[tuple[Any, ...], Thread] = {}
    for comment in comments.select_related("study", "revision").defer("revision__snapshot"):
        found.setdefault((comment.revision_id, comment.sheet, comment.row), []).append(comment)
    return list(found.values())


def unanswered(comments: QuerySet[Comment]) -> list[Thread]:
    return [thread for thread in threads(comments) if not thread[-1].is_answer]


class CommentForm(forms.Form):
    text = forms.CharField(
        label=_("Your comment or answer"),
        help_text=_("It is kept for good beside the revision, which stays as it is."),
        max_length=10_000,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, *args: Any, comment: Comment, role: Role) -> None:
        """`comment` says who writes, and on what."""
        super().__init__(*args)
        self.comment, self.role = comment, role
        self.thread = list(comment.revision.comments.filter(sheet=comment.sheet, row=comment.row))

    def save(self) -> Comment:
        comment, text = self.comment, self.cleaned_data["text"]
        if self.thread and (self.thread[-1].user_id, self.thread[-1].text) == (comment.user_id, text):
            return self.thread[-1]  # A double click.
        is_asked = any(earlier.user_id != comment.user_id for earlier in self.thread)
        comment.text, comment.written_at = text, timezone.now()
        comment.is_answer = is_asked and self.role.includes(Role.TEAM)
        comment.save()
        return comment
