from django.utils.translation import gettext_lazy as _

from silapp.web import menus

menus.add("plant", _("History"), "plant-history", 90)
menus.add("study", _("History"), "study-history", 90)
