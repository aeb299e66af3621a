"""A plant with a user for each role, a study, and an outsider who manages another plant."""

import pytest
from django.db import connection, transaction
from django.test import Client

from silapp.accounts.models import Membership, Role, User
from silapp.plants.adoption import adopt_calibration
from silapp.plants.founding import found
from silapp.plants.models import Plant
from silapp.studies.models import Study

PASSWORD = "correct horse battery"

# Must come through every page, file and query unchanged.
HOSTILE = """<img src=x onerror="alert(1)"> & 'q' "dq" </script> {x} %s \\ åäö 🔥"""


def make_user(username, plant=None, role=None, **more):
    user = User.objects.create_user(username, password=PASSWORD, name=username.capitalize(), **more)
    if plant:
        Membership.objects.create(user=user, plant=plant, role=role)
    return user


def make_study(plant, code):
    return Study.objects.create(plant=plant, code=code, title=f"Study {code}", calibration=plant.calibrations.first())


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def plant(db):
    return found(Plant(code="P", name="Test plant"))


@pytest.fixture
def other_plant(db):
    return found(Plant(code="Q", name="Other plant"))


@pytest.fixture
def auditor(plant):
    return make_user("auditor", plant, Role.AUDITOR)


@pytest.fixture
def member(plant):
    return make_user("member", plant, Role.TEAM)


@pytest.fixture
def manager(plant):
    return make_user("manager", plant, Role.MANAGER)


@pytest.fixture
def outsider(other_plant):
    return make_user("outsider", other_plant, Role.MANAGER)


@pytest.fixture
def administrator(db):
    return make_user("administrator", is_superuser=True)


@pytest.fixture
def study(plant, manager):
    adopt_calibration(manager, plant.calibrations.get())
    return make_study(plant, "S-1")


@pytest.fixture(scope="session", autouse=True)
def _empty_tables_past_the_triggers():
    """Tests that commit are cleaned up by TRUNCATE, which the database refuses."""

    def flush(_statements):
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET LOCAL session_replication_role = replica")
            tables = set(connection.introspection.table_names()) - {"django_migrations", "django_content_type"}
            cursor.execute(";".join(f"DELETE FROM {table}" for table in tables))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(connection.ops), "execute_sql_flush", staticmethod(flush))
        yield
