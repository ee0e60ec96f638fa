import pytest

from shindocam.errors import InputError
from shindocam_cli.demo.accounts import open_accounts, require_no_real_data
from shindocam_store import accounts, sites
from shindocam_store.callers import Caller
from shindocam_store.database import transaction


def add_site(username):
    with transaction() as session:
        owner = Caller(accounts.create_user(session, username, None, "operator").id, "operator")
        sites.create_site(session, owner, name="Shop", lat=34.7, lon=135.5)


def test_the_demo_keeps_out_of_a_working_network(store):
    add_site("shop")
    with pytest.raises(InputError, match="not the demo's"):
        require_no_real_data()


def test_what_visitors_add_to_the_demo_does_not_lock_it_out(store):
    open_accounts()
    add_site("visitor")
    require_no_real_data()
    token = open_accounts()["agency"].token
    with transaction() as session:
        assert accounts.identify(session, token).role == "agency"
