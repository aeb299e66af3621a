"""A proposed improvement is a copy of a fault tree that is compared with it."""

from django.utils.text import Truncator
from django.utils.translation import gettext

from lopa.trees.models import Purpose
from silapp.plants.models import NAME_LENGTH
from silapp.sheets.copying import copy_sheet
from silapp.sheets.models import ActionLink
from silapp.sheets.row_actions import unlink
from silapp.studies.models import Sheet


def propose(baseline: Sheet) -> Sheet:
    """Call it inside a change."""
    sheet = copy_sheet(baseline, baseline.study)
    unlink(ActionLink.objects.filter(sheet=sheet))
    sheet.title = Truncator(gettext("Proposal: %(title)s") % {"title": baseline.title}).chars(NAME_LENGTH)
    sheet.save(update_fields=["title"])
    Purpose.objects.filter(sheet=sheet).update(baseline=baseline, notes="")
    return sheet
