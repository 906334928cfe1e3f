"""The names by which the server may be reached."""

import re
from dataclasses import dataclass
from ipaddress import ip_address

from evenhand.errors import InputError, quoted

_HOST = r"(?P<name>[a-z0-9._-]+|\[[0-9a-f:.]+\])(?::(?P<port>[0-9]{1,5}))?"
_DEFAULT_PORTS = {"http": "80", "https": "443"}


@dataclass(frozen=True)
class Address:
    """`host` is where the server listens, and `url` where visitors find it, if that differs."""

    host: str = "127.0.0.1"
    url: str | None = None

    @classmethod
    def checked(cls, host: str, url: str | None) -> "Address":
        if url is None:
            return cls(host.lower())
        if not (found := re.fullmatch(rf"(?P<scheme>https?)://{_HOST}/?", url.lower())):
            raise InputError(
                f"--url is {quoted(url)}; it must look like https://divide.example.org, "
                "with nothing after the name or port"
            )
        scheme, name, port = found.groups()
        port = "" if port in (None, _DEFAULT_PORTS[scheme]) else f":{port}"
        return cls(host.lower(), f"{scheme}://{name}{port}")

    @property
    def is_secure(self) -> bool:
        return (self.url or "").startswith("https:")

    def accepts(self, host_header: str) -> bool:
        """A foreign name could be one that a hostile page has pointed at this computer."""
        name = host_name(host_header)
        if name and (is_loopback(name) or name in (self.host, host_name(self.url or ""))):
            return True
        return not is_loopback(self.host) and _is_numeric(name)

    def origin(self, host_header: str) -> str:
        """The start of every link."""
        return self.url or f"http://{host_header}"


def host_name(address: str) -> str:
    """The name in a Host header or an origin, or nothing if it is malformed."""
    found = re.fullmatch(rf"(?:https?://)?{_HOST}", address.lower())
    return found["name"].strip("[]") if found else ""


def is_loopback(name: str) -> bool:
    return name == "localhost" or (_is_numeric(name) and ip_address(name).is_loopback)


def _is_numeric(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True
