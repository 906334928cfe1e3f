"""Limits on how often a thing may be done."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from http import HTTPStatus
from ipaddress import IPv6Address, ip_address

from evenhand.formats.text import counted
from evenhand.web.limits import Rate
from evenhand.web.refusal import Refusal

_MOST_KEYS = 100_000


class Allowance:
    """A token bucket for each key."""

    def __init__(self, rate: Rate, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate = rate
        self._clock = clock
        self._buckets: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def take(self, key: Hashable) -> None:
        at_once, a_second = self._rate.at_once, self._rate.a_minute / 60
        with self._lock:
            now = self._clock()
            left, then = self._buckets.pop(key, (at_once, now))
            left = min(at_once, left + (now - then) * a_second)
            self._buckets[key] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _MOST_KEYS:
                self._buckets.popitem(last=False)
        if left < 1:
            wait = math.ceil((1 - left) / a_second)
            raise Refusal(
                HTTPStatus.TOO_MANY_REQUESTS,
                f"That was too many tries. Please wait {counted(wait, 'second')} and try again.",
                retry_after=wait,
            )


def client_key(client: tuple[str, int] | None) -> Hashable:
    """Who is asking. One IPv6 customer has a whole /64 of addresses."""
    try:
        address = ip_address(client[0] if client else "")
    except ValueError:
        return None
    if isinstance(address, IPv6Address):
        return address.ipv4_mapped or address.packed[:8]
    return address
