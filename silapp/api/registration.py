from django.utils.translation import gettext_lazy as _

from silapp.web import menus

menus.add("user", _("API tokens"), "tokens", 50)
