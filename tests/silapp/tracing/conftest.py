import pytest

from silapp.calc.barriers import CRITERIA
from silapp.plants.models import Barrier
from silapp.sheets.filling import add_sheet, clear
from tests.support.plants import make_study
from tests.support.sheets import Scribe


@pytest.fixture
def valve(plant):
    return Barrier.objects.create(
        plant=plant, name="Relief valve", tag="PSV-1", kind="mechanical", **dict.fromkeys(CRITERIA, True)
    )


@pytest.fixture
def elsewhere(plant, member, study):
    return Scribe(member, clear(add_sheet(make_study(plant, "S-2"), "hazop", title="Other node")))
