"""Revisions without the cost of a PDF, and the database as its superuser can alter it."""

from django.db import connection, transaction
from django.utils import timezone
from lxml import html

from silapp.records.freezing import freeze
from silapp.records.models import Signature


def approved(user, study):
    """Frozen and on record as approved, but with no protocol."""
    revision = freeze(user, study, "Issue", "en")
    Signature.objects.create(
        study=study, revision=revision, meaning="approved", user=user, name=user.signature, signed_at=timezone.now()
    )
    return revision


def past_the_triggers(*statements):
    with transaction.atomic(), connection.cursor() as cursor:
        connection.check_constraints()
        cursor.execute("SET LOCAL session_replication_role = replica")
        for statement in statements:
            cursor.execute(statement)
        cursor.execute("SET LOCAL session_replication_role = DEFAULT")


def text_of(response):
    return " ".join(" ".join(html.fromstring(response.text).xpath("//main//text()")).split())
