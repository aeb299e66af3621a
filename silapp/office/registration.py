from django.utils.translation import gettext_lazy as _

from silapp.records.exports import FORMATS, Format, imported_when_used

FORMATS["xlsx"] = Format("Excel", imported_when_used("silapp.office.excel.write"))
FORMATS["docx"] = Format(_("Report (Word)"), imported_when_used("silapp.office.word.write"))
FORMATS["csv"] = Format("CSV", imported_when_used("silapp.office.flat_csv.write"))
