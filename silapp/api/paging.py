"""Every list is paged in the same way."""

from typing import Any

from django.db.models import QuerySet
from ninja import Field, Schema
from ninja.pagination import PaginationBase, paginate


class Window(Schema):
    limit: int = Field(100, ge=1, le=1000, description="At most 1000.")
    offset: int = Field(0, ge=0, le=10**9, description="How many to skip.")

    def of(self, items: Any) -> Any:
        return items[self.offset : self.offset + self.limit]


class _Paging(PaginationBase):
    Input = Window  # type: ignore[assignment]

    def paginate_queryset(self, queryset: QuerySet, pagination: Any, request: Any, **params: Any) -> Any:
        return {"items": pagination.of(queryset), "count": self._items_count(queryset)}


paged = paginate(_Paging)
