from django.utils.translation import gettext_lazy as _

from silapp.records import protocol
from silapp.reviews.printing import protocol_part
from silapp.reviews.views import plant_section
from silapp.web import menus

menus.add("plant", _("Changes"), "modifications", 55)
menus.add("study", _("Review"), "review", 75)
menus.add_section("plant", plant_section, 50)
protocol.CLOSING_PARTS.append(protocol_part)
