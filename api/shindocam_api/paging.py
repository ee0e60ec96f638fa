"""Pages by cursor: they cost the same at any depth, and new rows do not shift them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, Generic, TypeVar
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends, Query
from pydantic import Field
from sqlalchemy.orm import InstrumentedAttribute, Session

from shindocam_api.fields import Shown
from shindocam_store.tables.base import Row

Item = TypeVar("Item")
AnyRow = TypeVar("AnyRow", bound=Row)

# A cursor counts microseconds from here, so that it has no sign.
_EPOCH = datetime(1800, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


class Page(Shown, Generic[Item]):
    items: list[Item]
    next_cursor: str | None = Field(description="Pass it as `cursor`; null on the last page.")


@dataclass(frozen=True)
class Rows(Generic[AnyRow]):
    """Return it from a route whose `response_model` is a `Page`."""

    items: Sequence[AnyRow]
    next_cursor: str | None


@dataclass(frozen=True)
class _Paging:
    limit: Annotated[int, Query(ge=1, le=1000)] = 100
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,17}_[0-9a-f]{32}$")] = None

    def newest_first(
        self, session: Session, query: sa.Select[AnyRow], time: InstrumentedAttribute[datetime]
    ) -> Rows[AnyRow]:
        table: Any = time.class_
        if self.cursor:
            microseconds, row_id = self.cursor.split("_")
            last = (_EPOCH + int(microseconds) * _MICROSECOND, UUID(row_id))
            query = query.where(sa.tuple_(time, table.id) < last)
        ordered = query.order_by(time.desc(), table.id.desc())
        rows = session.scalars(ordered.limit(self.limit + 1)).all()
        if len(rows) <= self.limit:
            return Rows(rows, None)
        final = rows[self.limit - 1]
        cursor = f"{(getattr(final, time.key) - _EPOCH) // _MICROSECOND}_{final.id.hex}"
        return Rows(rows[: self.limit], cursor)


Paging = Annotated[_Paging, Depends()]
