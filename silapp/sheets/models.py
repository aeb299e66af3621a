"""Base classes for the tables of a kind of sheet, and what the grid itself stores."""

from typing import Any, ClassVar, Self

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from silapp.history.tracking import Tracked
from silapp.studies.models import Action, Sheet


class SheetContent(Tracked):
    """Belongs to one sheet. A foreign key that cascades makes it part of the record that it points to."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="+")

    objects: ClassVar[models.Manager[Self]] = models.Manager()
    history_scope = ("sheet", "sheet_id")
    not_copied: ClassVar[tuple[str, ...]] = ()
    """Fields that a copy does not inherit, such as a decision about the original."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.sheet)

    def get_absolute_url(self) -> str:
        row = f"#{getattr(self, self.history_row)}" if self.history_row else ""
        return self.sheet.get_absolute_url() + row


class Branch(SheetContent):
    """One level of a grid's tree. Its position orders it among its siblings."""

    position = models.FloatField(_("position"))

    history_row = "id"
    parent_field: ClassVar[str] = ""
    """The foreign key to the level above, if there is one."""

    class Meta:
        abstract = True
        ordering = ["position", "id"]


class NumberedRow(Branch):
    """The lowest level of a grid whose rows other documents cite."""

    number = models.CharField(_("number"), max_length=20)

    history_name = "number"

    class Meta(Branch.Meta):
        abstract = True

    def __str__(self) -> str:
        return gettext("%(sheet)s, row %(number)s") % {"sheet": self.sheet, "number": self.number}


class OutlineRow(NumberedRow):
    """The only level of a grid whose rows nest to any depth."""

    parent = models.ForeignKey(
        "self", models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("row above in the outline")
    )

    parent_field = "parent"

    class Meta(NumberedRow.Meta):
        abstract = True

    @property
    def expects_rows(self) -> bool:
        """A row added after this one goes under it, even while it has none."""
        return self.parent is None


class ActionLink(SheetContent):
    """Ties an action to a row of any kind of sheet, which is why `row` is no foreign key."""

    row = models.UUIDField(db_index=True)
    action = models.ForeignKey(Action, models.RESTRICT, related_name="links", verbose_name=_("action"))
    position = models.FloatField(_("position"))

    history_row = "row"
    history_name = "action_id"

    class Meta:
        verbose_name = _("link to action")
        ordering = ["position", "id"]

    @classmethod
    def history_text(cls, field: str, value: Any) -> str | None:
        return "" if field == "row" else None


class Cursor(models.Model):
    """Where someone is in a study and what they are typing, for the projector. No part of the record."""

    pk = models.CompositePrimaryKey("study", "user")
    study = models.ForeignKey("studies.Study", models.CASCADE, related_name="+")
    user = models.ForeignKey("accounts.User", models.CASCADE, related_name="+")
    place = models.JSONField()
    moved_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.user)
