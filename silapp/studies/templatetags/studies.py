from django import template

from silapp.sheets.draft import DraftStudy
from silapp.studies.attendance import attendance_tables
from silapp.studies.models import Study

register = template.Library()
register.filter(attendance_tables)


@register.filter
def draft(study: Study) -> DraftStudy:
    return DraftStudy(study)
