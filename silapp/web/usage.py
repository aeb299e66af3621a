"""Where a record is used, for its own page and for refusing to delete it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import models

from silapp.calc.messages import Message, Refusal
from silapp.web.menus import Link

_NAMED_AT_MOST = 10


def users_of(record: models.Model) -> Iterator["models.QuerySet[Any]"]:
    """For each table that can rely on the record, its rows that do."""
    for relation in record._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.on_delete in (models.PROTECT, models.RESTRICT):
            model: Any = relation.related_model
            yield model._default_manager.filter(**{relation.field.name: record})


def places_of(record: models.Model) -> list[Link]:
    return _links(user for users in users_of(record) for user in users.select_related())


@contextmanager
def refusing_if_in_use() -> Iterator[None]:
    try:
        yield
    except (models.ProtectedError, models.RestrictedError) as error:
        places = [link.label for link in _links(error.args[1])]
        shown = places[:_NAMED_AT_MOST] + ["…"] * (len(places) > _NAMED_AT_MOST)
        raise Refusal(Message("It cannot be deleted, because it is used in: {places}.", places=shown)) from None


def _links(records: Iterable[Any]) -> list[Link]:
    """Records that share a `place_name`, such as the entries of one log, are listed once."""
    links = {Link(str(getattr(r, "place_name", r)), getattr(r, "get_absolute_url", str)()) for r in records}
    return sorted(links, key=lambda link: _natural(str(link.label)))


def _natural(text: str) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"([0-9]+)", text)]
