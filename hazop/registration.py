from django.utils.translation import gettext_lazy as _

from hazop.models import Variable
from hazop.node import NodeKind
from hazop.screening import ScreeningKind
from hazop.starting_points import GUIDE_WORDS
from silapp.plants.founding import when_founded
from silapp.plants.models import Plant
from silapp.sheets import kinds
from silapp.web import menus

kinds.register(ScreeningKind())
kinds.register(NodeKind())
menus.add("plant-registers", _("Guide words"), "variable-list", 50)


@when_founded
def add_guide_words(plant: Plant) -> None:
    Variable.objects.bulk_create(
        Variable(plant=plant, name=str(name), guide_words="\n".join(map(str, words)))
        for name, words in GUIDE_WORDS.values()
    )
