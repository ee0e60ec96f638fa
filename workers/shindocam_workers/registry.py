"""How a function becomes a task."""

from collections.abc import Callable
from typing import Any, TypeVar

from celery import shared_task

Function = TypeVar("Function", bound=Callable[..., None])

SCHEDULE: dict[str, dict[str, Any]] = {}


def task(
    name: str, *, every_s: float | None = None, **options: Any
) -> Callable[[Function], Function]:
    """`name` begins with its queue's. A task can run twice or late, and must not mind."""

    def register(function: Function) -> Function:
        shared_task(name=name, **options)(function)
        if every_s:
            # A tick that waited out two periods is dropped, so that they cannot pile up.
            SCHEDULE[name] = {
                "task": name,
                "schedule": every_s,
                "options": {"expires": 2 * every_s},
            }
        return function

    return register
