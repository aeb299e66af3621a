from django.utils.translation import gettext_lazy as _

from silapp.web import menus

menus.add("user", _("Change password"), "change-password", 10)
