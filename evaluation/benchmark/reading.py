"""How the readers' time and memory grow with the input: python -m evaluation.benchmark.reading [CASE]..."""

import argparse
import json
import multiprocessing
import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from refpipe.read import read_source
from refpipe.read.source import Source


class Case(NamedTuple):
    usual_count: int
    item: Callable[[int], str]
    start: str = ""
    end: str = ""


def _cited(number: int, count: int = 40) -> list[str]:
    return [f"Abe T, 1990, J COASTAL RES, V{at}, P{number}, DOI 10.5555/{number}.{at}" for at in range(count)]


def _crossref(number: int) -> str:
    references = [{"key": str(at), "unstructured": text} for at, text in enumerate(_cited(number))]
    return json.dumps({"DOI": f"10.5555/{number}", "title": ["Moss"], "reference": references})


def _pubmed(number: int) -> str:
    references = "".join(f"<Reference><Citation>{text}</Citation></Reference>" for text in _cited(number))
    return f"<PubmedArticle><MedlineCitation><PMID>{number}</PMID></MedlineCitation>{references}</PubmedArticle>"


_SCOPUS_LIST = "; ".join(f"Abe T.; Roe J., Peat and moss, Oikos, {at}, pp. 1-9, (1990)" for at in range(40))
CASES = {
    "works": Case(
        500_000,
        lambda n: (
            f'w{n},"Moss, peat and the tides of {n} inner seas","Ito, Ken; Roe, Jo; Abe, T.",{1950 + n % 70},'
            f"Journal of Coastal Research,{n % 99},{n % 999},10.5555/{n}\n"
        ),
        "work_id,title,authors,year,container,volume,first_page,doi\n",
    ),
    "references": Case(
        200_000, lambda n: f'r{n},p{n // 40},"Ito, K. (1999) ""Moss"".\nOikos 44, {n}"\n', "ref_id,citing_id,raw\n"
    ),
    "wos": Case(1000, lambda n: "PT J\nTI Moss\nCR " + "\n   ".join(_cited(n)) + f"\nUT WOS:{n}\nER\n\n"),
    "wos-table": Case(1000, lambda n: f"J\tMoss\t{'; '.join(_cited(n))}\t40\tWOS:{n}\n", "PT\tTI\tCR\tNR\tUT\n"),
    "wos-one-line": Case(10_000, lambda n: f"{_cited(n, 1)[0]}; ", "PT\tTI\tCR\tUT\nJ\tMoss\t", "\tWOS:1\n"),
    "scopus": Case(1000, lambda n: f'Moss,"{_SCOPUS_LIST}",2-s2.0-{n}\n', "Title,References,EID\n"),
    "pubmed-one-line": Case(1000, _pubmed, "<PubmedArticleSet>", "</PubmedArticleSet>"),
    "crossref-one-line": Case(1000, lambda n: ("," if n else "") + _crossref(n), '{"items": [', "]}"),
    "bibtex": Case(1000, lambda n: f"@article{{k{n},\n author = {{Ito, K. and Jo Roe}},\n title = {{Moss {n}}}\n}}\n"),
    "ris": Case(1000, lambda n: f"TY  - JOUR\nAU  - Ito, K.\nTI  - Moss {n}\nER  - \n"),
}


def _measure(path: Path) -> tuple[int, float, float]:
    """Rows, CPU seconds and peak megabytes. It runs in a process of its own."""
    import pandas  # noqa: F401  Arrow loads it at first use, which is not part of reading.

    start = time.process_time()
    rows = sum(len(batch) for _, batch in read_source(Source(path, path.name)))
    return rows, time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--scale", type=int, default=10, help="the larger size, as a multiple of the usual one")
    arguments = parser.parse_args()
    print(f"{'case':20}{'MB':>8}{'rows':>12}{'CPU s':>8}{'peak MB':>9}")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        for name in arguments.cases:
            case, path = CASES[name], Path(folder, "input")
            for count in (case.usual_count, case.usual_count * arguments.scale):
                with path.open("w") as stream:
                    stream.write(case.start)
                    stream.writelines(map(case.item, range(count)))
                    stream.write(case.end)
                rows, seconds, peak = pool.submit(_measure, path).result()
                print(f"{name:20}{path.stat().st_size / 1e6:8.1f}{rows:12,}{seconds:8.2f}{peak:9.0f}", flush=True)


if __name__ == "__main__":
    main()
