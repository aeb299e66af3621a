import pytest

from silapp.jobs.starting import Running
from silapp.records.freezing import freeze, render_protocol


@pytest.fixture
def revision(scribe, member, study):
    """Frozen and rendered, with one finished row and one that lacks its likelihood."""
    scribe.add(text="Valve shut", consequence="Rupture", severity="311", likelihood="3", sif="Trip", actions="Check")
    scribe.add(text="Fire", consequence="Release", severity="532")
    frozen = freeze(member, study, "First issue", "en")
    render_protocol(Running(study, None), frozen.number)
    return frozen
