from click.testing import CliRunner

from shindocam_cli.main import cli
from shindocam_store import accounts
from shindocam_store.database import transaction


def run(*arguments, typed=None):
    return CliRunner().invoke(cli, arguments, input=typed)


def test_an_account_is_made_given_a_token_and_a_new_password(store):
    assert (
        run("user", "create", "Desk", "--role", "agency", typed="first password\n").exit_code == 0
    )
    token = run("token", "create", "--user", "desk", "--scope", "read").stdout
    assert run("user", "reset-password", "desk", typed="second password\n").exit_code == 0

    with transaction() as session:
        caller, user = (
            accounts.identify(session, token.strip()),
            accounts.find_user(session, "desk"),
        )
    assert (caller.role, caller.scope) == ("agency", "read")
    assert user.password_hash.startswith("$argon2id$")
    assert accounts.has_password(user, "second password")
    assert not accounts.has_password(user, "first password")


def test_a_token_for_nobody_is_refused(store):
    done = run("token", "create", "--user", "nobody")
    assert (done.exit_code, done.stdout) == (2, "")
