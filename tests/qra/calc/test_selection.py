import pytest

from qra.calc.inputs import Analysis, Holding, Installation, Position
from qra.calc.selection import select_installations
from qra.calc.substances import find_substance
from tests.qra.calc.sites import square

FAR_HOME = [Position(x_m=5000, y_m=0)]


def unit(mass_kg, substance="propylene", x_m=0, explosive=False, **changes):
    held = Holding(substance=substance, mass_kg=mass_kg, explosive=explosive)
    return Installation(name=f"{mass_kg}", x_m=x_m, y_m=0, holdings=[held], **changes)


def candidates(*units, **changes):
    given = {"installations": list(units), "boundary": square(200), "housing": FAR_HOME}
    return select_installations(Analysis(**given | changes)).candidates


def test_a_flammable_falls_with_the_cube_and_a_toxic_with_the_square():
    chlorine = find_substance("chlorine").model_copy(update={"toxic_limit_kg": 300.0})
    found = candidates(unit(80_000), unit(2400, "chlorine"), substances=[chlorine])
    assert [one.at_boundary for one in found] == pytest.approx([10, 20])


def test_storage_indoors_counts_a_hundredth_except_for_an_explosive():
    kept = {"activity": "storage", "enclosed": True}
    gas, tnt = candidates(unit(80_000, **kept), unit(2000, "TNT", explosive=True, **kept))
    assert (gas.indication, tnt.indication) == ({"flammable": pytest.approx(0.8)}, {"explosive": 2})


def test_only_those_above_half_the_largest_are_selected_at_the_fence():
    assert [c.selected for c in candidates(unit(80_000), unit(41_000), unit(40_000))] == [True, True, False]


def test_above_one_at_the_housing_is_enough():
    found = candidates(unit(800_000), unit(20_000), housing=[Position(x_m=250, y_m=0)])
    assert found[1].selected


def test_the_distance_is_at_least_100_m():
    assert candidates(unit(5000, x_m=190))[0].at_boundary == pytest.approx(5)


def test_nothing_is_ruled_out_while_an_input_is_missing():
    assert candidates(unit(1, "chlorine"))[0].selected is None
    assert candidates(unit(1), housing=[])[0].selected is None
    assert candidates(unit(1))[0].selected is False
