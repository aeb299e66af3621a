"""Credit that is taken in one sheet must not be taken again further down a chain of sheets."""

import pytest

from lopa.detailed.sheet import BEFORE, CAUSES, SUBJECT
from lopa.models import Subject
from silapp.calc.barriers import CRITERIA
from silapp.plants.devices import Device, DeviceType
from silapp.plants.models import Barrier, Sif
from silapp.sheets.filling import add_row, add_sheet, fill
from tests.lopa.trees.building import analysis, fault_tree, recalculates_the_same, row


@pytest.fixture(autouse=True)
def barriers(plant):
    values = {"plant": plant, "pfd": 0.1, **dict.fromkeys(CRITERIA, True)}
    for name, kind in {"Valve": "mechanical", "Loop": "bpcs", "Alarm": "alarm"}.items():
        Barrier.objects.create(name=name, kind=kind, **values)
    Barrier.objects.create(name="Interlock", kind="other", tag="PT-1", **values)
    Barrier.objects.create(name="First trip", kind="sif", sif=Sif.named(plant, "First"), **values)
    Device.objects.create(
        plant=plant, name="PT-1", device_type=DeviceType.objects.create(plant=plant, name="T", pfd=0.1)
    )


def lopa(study, title, per_year, barrier=None):
    """It rates a SIF of its own name."""
    sheet = add_sheet(study, "lopa", title=title)
    fill(SUBJECT, [Subject.objects.get(sheet=sheet)], sif=title, consequence_class="4", tolerable_per_year="1e-3")
    CAUSES.leaf.objects.filter(sheet=sheet).delete()
    add_row(sheet, CAUSES, per_year=per_year)
    CAUSES.leaf.objects.update(is_control_failure=False)
    if barrier:
        layer = {"role": "barrier", "barrier": Barrier.objects.get(name=barrier), "scope": "all"}
        BEFORE.leaf.objects.create(sheet=sheet, position=9, **layer)
    return sheet


def demand(sheet):
    return analysis(sheet).requirements[0].figures["demand_per_year"]


@pytest.mark.parametrize(("second", "expected"), [("Valve", 0.01), ("Alarm", 0.1)])
def test_one_control_system_is_credited_once_in_two_lopas(study, second, expected):
    lopa(study, "First", "1", "Loop")
    assert demand(lopa(study, "Second", "@First", second)) == pytest.approx(expected)


def test_a_sif_that_the_frequency_counts_on_is_no_barrier_again(study):
    with_sif = analysis(lopa(study, "First", "0.001")).frequencies[1].per_year
    assert with_sif > 0
    assert demand(lopa(study, "Second", "@First #H", "First trip")) == pytest.approx(with_sif)


def test_a_barrier_in_a_row_that_a_tree_borrows_is_credited_once(study):
    fault_tree(study, row(0, link="Valve"), title="Shared")
    fault_tree(study, row(0, kind="and"), row(1, per_year="1"), row(1, link="Shared: #1"))
    lopa(study, "First", "@Tree")
    assert demand(lopa(study, "Second", "@First", "Valve")) == pytest.approx(0.1)
    assert recalculates_the_same(study)


def test_a_device_in_a_tree_is_not_credited_again_as_a_barrier(study):
    fault_tree(study, row(0, kind="and"), row(1, per_year="1"), row(1, link="Device: PT-1"))
    assert demand(lopa(study, "First", "@Tree", "Interlock")) == pytest.approx(0.1)
