from qra.kind import OffSiteRiskKind
from qra.views.exports import revision_section
from silapp.sheets import kinds
from silapp.web import menus

kinds.register(OffSiteRiskKind())
menus.add_section("revision", revision_section, 60)
