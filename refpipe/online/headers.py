"""What a reply's headers say about when the next request may come."""

import re
import time
from collections.abc import Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime

from refpipe.online.services import Limit

_UNITS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600}


def stated_limit(headers: Mapping[str, str], limit: Limit) -> Limit:
    interval = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?)(ms|s|m|h)?", headers.get("x-rate-limit-interval", ""))
    if (requests := _count(headers, "x-rate-limit-limit")) and interval and float(interval[1]):
        limit = Limit(requests, float(interval[1]) * _UNITS[interval[2] or "s"], limit.at_once)
    return limit._replace(at_once=_count(headers, "x-concurrency-limit") or limit.at_once)


def stated_pause(headers: Mapping[str, str]) -> float:
    """Retry-After holds seconds or a date. ADS gives the Unix time at which a spent quota is renewed."""
    pauses = [0.0]
    after = headers.get("retry-after", "")
    if re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", after):
        pauses.append(float(after))
    elif after:
        with suppress(ValueError):
            pauses.append(parsedate_to_datetime(after).timestamp() - time.time())
    if headers.get("x-ratelimit-remaining") == "0":
        pauses.append(_count(headers, "x-ratelimit-reset") - time.time())
    return max(pauses)


def _count(headers: Mapping[str, str], name: str) -> int:
    value = headers.get(name, "")
    return int(value) if re.fullmatch(r"[0-9]{1,12}", value) else 0
