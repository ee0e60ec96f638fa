"""Deletes what has had its time."""

from shindocam_store import accounts, deletion, footage, uploads
from shindocam_store.database import transaction
from shindocam_workers.registry import task


@task("upkeep.delete_expired", every_s=600)
def delete_expired() -> None:
    with transaction() as session:
        deletion.delete_expired_footage(session)
        uploads.delete_expired_uploads(session)
        accounts.delete_expired_tokens(session)
    footage.delete_loose_files()
