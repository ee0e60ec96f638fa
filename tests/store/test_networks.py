from ipaddress import ip_network

import pytest

from shindocam.errors import InputError
from shindocam_store.networks import allowed_address

ALLOWED = [ip_network("127.0.0.1/32")]


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "127.1", "::ffff:127.0.0.1"])
def test_gives_the_resolved_address_to_connect_to(host):
    assert allowed_address(host, ALLOWED) == "127.0.0.1"


@pytest.mark.parametrize("host", ["127.0.0.2", "::1", "2130706434", "::ffff:127.0.0.2"])
def test_another_address_is_refused_however_it_is_spelled(host):
    with pytest.raises(InputError, match="ask the administrator"):
        allowed_address(host, ALLOWED)


def test_nothing_is_allowed_by_default():
    with pytest.raises(InputError, match="ask the administrator"):
        allowed_address("127.0.0.1", [])
