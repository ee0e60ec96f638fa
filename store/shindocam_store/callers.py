"""Who is asking."""

from dataclasses import dataclass
from uuid import UUID

from shindocam_store.tables.accounts import Role, Scope


@dataclass(frozen=True)
class Caller:
    """The holder of a token or, with every field empty, the public."""

    user_id: UUID | None = None
    role: Role | None = None
    scope: Scope | None = None
    token_id: UUID | None = None
    camera_id: UUID | None = None

    @property
    def oversees(self) -> bool:
        """May see and review every site. Footage stays its owner's alone."""
        return self.role in ("agency", "admin")
