"""How long a day of arXiv would take: runs made-up papers against stand-ins on loopback, and counts the requests.

The stand-ins answer at once and allow far more requests than the services do. The hours come from the counts and the
published limits, and the local work is the run's CPU time.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import duckdb

from refpipe.online.pacing import TRANSIT
from refpipe.online.services import SERVICES, TOKEN_VARIABLES, Limit
from tests.standins.ads import Ads
from tests.standins.arxiv import Arxiv
from tests.standins.crossref import Crossref, CrossrefXml, Holdings
from tests.standins.literature import DAY, Literature, make_literature

PAPERS_A_DAY = 2000
_FAST = Limit(3, 0.003, 3)
_LIMITS = {service.key: service.polite_limit or service.limit for service in SERVICES}


class Measured(NamedTuple):
    requests: dict[str, int]
    cpu_seconds: float
    links: Counter[str]


def measure(papers: int, mode: str) -> Measured:
    literature = make_literature(papers)
    holdings = Holdings(literature.items)
    servers = {
        "crossref": Crossref(holdings, _FAST),
        "crossref_xml": CrossrefXml(holdings, _FAST._replace(at_once=1)),
        "arxiv": Arxiv(literature.eprints, _FAST._replace(at_once=1)),
        "ads": Ads([], "", _FAST),
    }
    environment = {name: value for name, value in os.environ.items() if name not in TOKEN_VARIABLES}
    with ExitStack() as stack:
        out = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "project"
        for key, server in servers.items():
            environment[f"REFPIPE_{key.upper()}_URL"] = stack.enter_context(server).url
            environment[f"REFPIPE_{key.upper()}_LIMIT"] = "{}/{}s,{}".format(*server.limit)
        options = ["--online", mode, "--email", "me@example.org", "--workers", "1", "--out", str(out)]
        command = [sys.executable, "-m", "refpipe", "run", f"arxiv:hep-th:{DAY}", *options]
        before = _children_seconds()
        subprocess.run(command, env=environment | {"NO_PROXY": "127.0.0.1"}, check=True, stdout=subprocess.DEVNULL)
        seconds, links = _children_seconds() - before, _links(out, literature)
    if breaches := [breach for server in servers.values() for breach in server.breaches]:
        raise SystemExit(f"a limit was broken: {breaches[0]}")
    return Measured({key: len(server.requests) for key, server in servers.items() if server.requests}, seconds, links)


def hours(requests: dict[str, float], reply_seconds: float) -> float:
    """The services are asked one after another, each as fast as its rate and its connections allow."""

    def seconds_each(limit: Limit) -> float:
        return max((limit.seconds + min(reply_seconds, TRANSIT)) / limit.requests, reply_seconds / limit.at_once)

    return sum(count * seconds_each(_LIMITS[key]) for key, count in requests.items()) / 3600


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _links(out: Path, literature: Literature) -> Counter[str]:
    with duckdb.connect(str(out / "refpipe.duckdb"), read_only=True) as database:
        rows = database.sql("select paper_id, reference_num, work_id from reference_metadata where part = 1").fetchall()
    linked = {(paper, place): work_id for paper, place, work_id in rows}
    return Counter(_verdict(linked.get(reference), target) for reference, target in literature.targets.items())


def _verdict(linked: str | None, target: str | None) -> str:
    if linked:
        return "correct" if linked == target else "wrong"
    return "missed" if target else "rightly unlinked"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--papers", type=int, default=100, help="default: %(default)s")
    parser.add_argument("--online", choices=("identifiers", "rest", "xml"), default="rest", help="default: rest")
    options = parser.parse_args()
    if options.papers < 2:
        parser.error("--papers must be at least 2")
    measure(1, options.online)  # compiles what is compiled once for an installation
    start, full = measure(1, options.online), measure(options.papers, options.online)
    a_day = {key: count * PAPERS_A_DAY / options.papers for key, count in full.requests.items()}
    each = (full.cpu_seconds - start.cpu_seconds) / (options.papers - 1)
    print(f"{options.papers:,} papers, {full.links.total():,} references, --online {options.online}")
    print("links:", ", ".join(f"{count:,} {verdict}" for verdict, count in full.links.most_common()))
    print("requests:", ", ".join(f"{key} {count:,}" for key, count in full.requests.items()))
    print(f"CPU: {full.cpu_seconds:.1f} s, and {start.cpu_seconds:.1f} s for one paper")
    print(f"{PAPERS_A_DAY:,} papers:")
    print(f"  local work              {(start.cpu_seconds + each * (PAPERS_A_DAY - 1)) / 60:5.1f} CPU minutes")
    print(f"  at the published limits {hours(a_day, 0):5.1f} hours")
    for seconds in (1, 2):
        print(f"  if a reply takes {seconds} s    {hours(a_day, seconds):5.1f} hours")


if __name__ == "__main__":
    main()
