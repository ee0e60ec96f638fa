"""The record of reviews, deletions and changes of role."""

from uuid import UUID

from sqlalchemy.orm import Session

from shindocam_store.tables.accounts import AuditEntry


def record(
    session: Session,
    actor_id: UUID | None,
    action: str,
    subject_id: UUID | None,
    **detail: str | float | None,
) -> None:
    """`action` reads like `site.reviewed`. Keep names and addresses out of `detail`."""
    session.add(AuditEntry(actor_id=actor_id, action=action, subject_id=subject_id, detail=detail))
