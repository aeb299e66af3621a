import pytest

from tests.qra.sheets import small_site


@pytest.fixture
def site(study, member):
    return small_site(study, member)
