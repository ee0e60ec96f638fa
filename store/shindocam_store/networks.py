"""Decides where the service may connect on a user's word."""

import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

from shindocam.errors import InputError


def allowed_address(host: str, networks: Sequence[IPv4Network | IPv6Network]) -> str:
    """Resolve `host` to an address inside `networks`.

    Connect to the address that this returns: the name could resolve elsewhere the next time.
    """
    for address in _resolve(host) if networks else []:
        if any(address in network for network in networks):
            return str(address)
    raise InputError(
        "address_not_allowed",
        "The service may not connect to that address: ask the administrator to allow its network.",
    )


def _resolve(host: str) -> list[IPv4Address | IPv6Address]:
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        raise InputError(
            "host_not_found", "That host name does not resolve: check its spelling."
        ) from None
    addresses = sorted({ip_address(entry[4][0]) for entry in found}, key=lambda a: (a.version, a))
    # ::ffff:a.b.c.d reaches the IPv4 host, so it is judged as that host.
    return [getattr(address, "ipv4_mapped", None) or address for address in addresses]
