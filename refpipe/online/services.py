"""The services, their published limits, and what the user may change about them."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import urlsplit

from refpipe.errors import InputError
from refpipe.online.session import Overrides

TOKEN_VARIABLES = ("ADS_API_TOKEN", "ADS_DEV_KEY")
_LIMIT = re.compile(r"([1-9]\d*)/(\d+(?:\.\d+)?)s(?:,([1-9]\d*))?", re.ASCII)


class Limit(NamedTuple):
    requests: int
    seconds: float
    at_once: int = 1

    @property
    def gap(self) -> float:
        return self.seconds / self.requests

    def within(self, other: "Limit") -> "Limit":
        slower = max(self, other, key=lambda limit: limit.gap)
        return slower._replace(at_once=min(self.at_once, other.at_once))


@dataclass(frozen=True)
class Service:
    key: str
    name: str
    url: str
    limit: Limit
    polite_limit: Limit | None = None  # for clients that give a contact address
    stops_on_errors: bool = False  # asks clients to stop when a tenth of their requests fail
    is_limit_chosen: bool = False  # by the user, so that reply headers may only lower it
    timeout: float = 30


CROSSREF = Service("crossref", "Crossref", "https://api.crossref.org", Limit(1, 1), Limit(3, 1, 3), True)
# Neither of these two publishes a rate; ADS has a daily quota, which its replies count down.
CROSSREF_XML = Service("crossref_xml", "Crossref's XML query", "https://doi.crossref.org", Limit(1, 1), None, True)
ADS = Service("ads", "ADS", "https://api.adsabs.harvard.edu", Limit(3, 1))
ARXIV = Service("arxiv", "arXiv", "https://export.arxiv.org", Limit(1, 3))
SERVICES = (CROSSREF, CROSSREF_XML, ARXIV, ADS)


def configured_services(overrides: Mapping[str, Overrides], email: str | None) -> dict[str, Service]:
    """The services as this run reaches them, by key. Raises InputError for a setting that makes no sense."""
    return {item.key: _configured(item, overrides.get(item.key, Overrides()), email) for item in SERVICES}


def _configured(service: Service, overrides: Overrides, email: str | None) -> Service:
    prefix = f"REFPIPE_{service.key.upper()}"
    url = overrides.url or os.environ.get(f"{prefix}_URL") or service.url
    chosen = overrides.limit or os.environ.get(f"{prefix}_LIMIT")
    published = service.polite_limit if email and service.polite_limit else service.limit
    return replace(
        service,
        url=_url(url, f"{prefix}_URL"),
        limit=_limit(chosen, f"{prefix}_LIMIT") if chosen else published,
        is_limit_chosen=bool(chosen),
        timeout=_seconds(overrides.timeout or os.environ.get("REFPIPE_TIMEOUT") or service.timeout),
    )


def ads_token() -> str | None:
    for name in TOKEN_VARIABLES:
        if token := os.environ.get(name, "").strip():
            if not re.fullmatch(r"[!-~]+", token):
                raise InputError(f"{name} holds a space or another character that no ADS token has")
            return token
    return None


def _url(text: str, name: str) -> str:
    try:
        parts = urlsplit(text.strip())
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return text.strip().rstrip("/")
    except ValueError:
        pass
    raise InputError(f"{name} must be a scheme and a host, such as https://mirror.example.org")


def _limit(text: str, name: str) -> Limit:
    found = _LIMIT.fullmatch(text.replace(" ", ""))
    if not found or not float(found[2]):
        raise InputError(f"{name} must read like 1/3s or 10/1s,3 (requests/seconds,at once), not '{text}'")
    return Limit(int(found[1]), float(found[2]), int(found[3] or 1))


def _seconds(value: str | float) -> float:
    try:
        if 0 < float(value) < math.inf:
            return float(value)
    except ValueError:
        pass
    raise InputError(f"REFPIPE_TIMEOUT must be a number of seconds above 0, not '{value}'")
