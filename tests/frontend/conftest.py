import secrets
from contextlib import ExitStack

import pytest

from tests.support.browser import chromium, visit
from tests.support.service import ok


@pytest.fixture(scope="module")
def browser():
    """Not for the session: Playwright keeps an event loop running, which others must not meet."""
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def service(services):
    """The pages cannot tell one database from the other."""
    return services("sqlite")


@pytest.fixture
def open_page(browser, service):
    with ExitStack() as stack:
        yield lambda url=service.url, **options: stack.enter_context(visit(browser, url, **options))


@pytest.fixture
def account(service):
    """Makes one with a password, and gives what the sign-in form asks for."""

    def make(role):
        given = {"username": f"{role}-{secrets.token_hex(4)}", "password": secrets.token_hex(8)}
        ok(service.admin.post("/users", json=given | {"role": role}))
        return given

    return make
