"""What one run knows about the services, across its stages."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Overrides(NamedTuple):
    """How to reach a service. What is None comes from the environment, or is the service's published value."""

    url: str | None = None
    limit: str | None = None
    timeout: float | None = None


@dataclass
class Session:
    overrides: dict[str, Overrides] = field(default_factory=dict)  # by the service's key
    years: frozenset[str] | None = None  # the partitions whose references may be sent; None: all
    fetched: dict[Any, Any] = field(default_factory=dict)  # so that a download that failed is tried once in a run
