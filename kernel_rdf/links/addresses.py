"""Which addresses a host has, and whether the public can reach them."""

import asyncio
import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from kernel_rdf.links.results import Failure

_GLOBAL_UNICAST = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Releases of Python disagree about these.
_NEVER_PUBLIC = tuple(map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "3fff::/20")))


def is_public_address(text: str) -> bool:
    """Whether an IP address is an ordinary one of the Internet. An IPv4 address inside an IPv6 one decides for it.

    >>> is_public_address("::ffff:127.0.0.1"), is_public_address("fe80::1%eth0")
    (False, False)
    """
    address = ip_address(text)
    if isinstance(address, IPv6Address):
        inner = IPv4Address(address.packed[-4:]) if address in _NAT64 else address.ipv4_mapped or address.sixtofour
        if inner is None and address not in _GLOBAL_UNICAST:
            return False
        address = inner or address
    return address.is_global and not address.is_multicast and not any(address in block for block in _NEVER_PUBLIC)


async def addresses_of(host: str, *, allow_private: bool) -> list[str]:
    """The addresses to connect to. The system reads the host, so a spelling such as `127.1` hides nothing."""
    try:
        found = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "its name is malformed"
        raise Failure("broken", "unknown-host", f"the host cannot be found: {cause}") from None
    addresses = list(dict.fromkeys(str(endpoint[0]) for *_, endpoint in found))
    for address in addresses:
        if not (allow_private or is_public_address(address)):
            raise Failure("skipped", "private-address", f"{address} is not a public address; --allow-private checks it")
    return addresses
