"""Where a record is used, for its own page and for refusing to delete it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.paginator import Page, Paginator
from django.db import models

from silapp.calc.messages import Message, Refusal
from silapp.plants.ordering import natural
from silapp.sheets.models import SheetContent
from silapp.web.menus import Link

_NAMED_AT_MOST = 10
_ON_A_PAGE = 100


def users_of(record: models.Model) -> Iterator["models.QuerySet[Any]"]:
    """For each table that can rely on the record, its rows that do."""
    for relation in record._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.on_delete in (models.PROTECT, models.RESTRICT):
            model: Any = relation.related_model
            yield model._default_manager.filter(**{relation.field.name: record})


class Places:
    """Links to where a record is used, for a paginator. A barrier can be on thousands of rows."""

    def __init__(self, record: models.Model) -> None:
        self._tables = [(users, count) for users in users_of(record) if (count := users.count())]

    def __len__(self) -> int:
        return sum(count for _users, count in self._tables)

    def __getitem__(self, page: slice) -> list[Link]:
        start, found = 0, list[Any]()
        for users, count in self._tables:
            if start < page.stop and start + count > page.start:
                wanted = users.order_by(*_order(users.model))[max(page.start - start, 0) : page.stop - start]
                found += _with_owners(users.filter(id__in=list(wanted.values_list("id", flat=True))))
            start += count
        return _links(found)


def _order(model: type[models.Model]) -> list[str]:
    return ["sheet__study__code", "sheet__position", "id"] if issubclass(model, SheetContent) else ["id"]


def _with_owners(users: "models.QuerySet[Any]") -> "models.QuerySet[Any]":
    """What their names and addresses are made of."""
    if not issubclass(users.model, SheetContent):
        return users.select_related()
    links = (field for field in users.model._meta.fields if field.is_relation)
    rows = [link.name for link in links if link.attname == users.model.history_row]
    return users.prefetch_related("sheet__study", *(f"{row}__sheet__study" for row in rows))


def places_of(record: models.Model, page: str | None = None) -> Page[Link]:
    return Paginator(Places(record), _ON_A_PAGE).get_page(page)  # type: ignore[arg-type]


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
    return sorted(links, key=lambda link: natural(str(link.label)))
