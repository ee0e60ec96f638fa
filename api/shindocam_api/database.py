"""A request's transaction, committed before the answer is sent."""

from collections.abc import AsyncIterator
from typing import Annotated

import anyio
from fastapi import Depends
from fastapi.concurrency import run_in_threadpool
from sqlalchemy.orm import Session

from shindocam_store.database import new_session
from shindocam_store.dialects import POOL_SIZE

# A crowd waits here, holding nothing. Waiting for a connection instead would take every thread,
# and the requests that have connections would find none in which to finish.
_places = anyio.Semaphore(POOL_SIZE)


async def _transaction() -> AsyncIterator[Session]:
    async with _places:
        session = new_session()
        try:
            yield session
            await run_in_threadpool(session.commit)
        finally:
            with anyio.CancelScope(shield=True):
                await run_in_threadpool(session.close)


Db = Annotated[Session, Depends(_transaction, scope="function")]
