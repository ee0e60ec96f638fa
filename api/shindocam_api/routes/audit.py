"""The audit log."""

from datetime import datetime
from typing import Any
from uuid import UUID

import sqlalchemy as sa

from shindocam_api.access import Admin
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.paging import Page, Paging, Rows
from shindocam_api.routing import resource
from shindocam_store.tables.accounts import AuditEntry

router = resource("accounts")


class AuditEntryOut(Shown):
    created_at: datetime
    actor_id: UUID | None
    action: str
    subject_id: UUID | None
    detail: dict[str, Any]


@router.get("/audit", response_model=Page[AuditEntryOut])
def list_audit_entries(caller: Admin, session: Db, paging: Paging) -> Rows[AuditEntry]:
    return paging.newest_first(session, sa.select(AuditEntry), AuditEntry.created_at)
