"""What one run knows about the services, across its assets."""

from dataclasses import dataclass, field
from typing import NamedTuple

CACHE_FILE = "cache/answers.sqlite"


class Overrides(NamedTuple):
    """How to reach a service. What is None comes from the environment, or is the service's published value."""

    url: str | None = None
    limit: str | None = None
    timeout: float | None = None


@dataclass
class Session:
    overrides: dict[str, Overrides] = field(default_factory=dict)  # by the service's key
    years: frozenset[str] | None = None  # the partitions whose references may be sent; None: all
    has_arxiv_inputs: bool = False  # so the same settings and files may give more next time
