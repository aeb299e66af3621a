from django.utils.translation import gettext_lazy as _

from silapp.web import menus

menus.add("plant", _("Overview"), "plant", 10)
menus.add("plant", _("Actions"), "plant-actions", 40)
menus.add("study", _("Sheets"), "study", 10)
menus.add("study", _("Findings"), "findings", 20)
menus.add("study", _("Actions"), "study-actions", 30)
menus.add("study", _("Team"), "participant-list", 40)
menus.add("study", _("Meetings"), "meeting-list", 50)
menus.add("study", _("Drawings"), "drawing-list", 60)
menus.add("study", _("Parking lot"), "parkedquestion-list", 70)
