"""The rows of the benchmark. Each yields its measurements, and its ratios against their targets."""

import importlib.util
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from evaluation.benchmark import generate
from evaluation.benchmark.measure import Cost, measure

Lines = Iterator[tuple[str, object]]

_METAKNOWLEDGE = """
import metaknowledge, sys
print(metaknowledge.RecordCollection(sys.argv[1]).networkCitation().number_of_edges())
"""
_BIBX = """
import bibx, pathlib, sys
files = [path.open(encoding="utf-8-sig") for path in sorted(pathlib.Path(sys.argv[1]).iterdir())]
print(len(list(bibx.read_wos(*files).citation_pairs)))
"""
_BASELINE_REFERENCES = 20_000  # its rate is steady, and it would need minutes for them all


@dataclass
class Bench:
    shared: Path
    scratch: Path
    scale: float  # of every size
    flags: list[str]  # for each run of refpipe

    def run(self, name: str, *inputs: object) -> Cost:
        return measure("-m", "refpipe", "run", *inputs, "--out", self.scratch / name, *self.flags)

    def sized(self, count: int) -> int:
        return max(round(count * self.scale), 1)

    @property
    def works(self) -> Path:
        return self.shared / "corpora" / "pmc-elife" / "works.csv.gz"

    @cached_property
    def records(self) -> list[str]:
        records = generate.export_records(sorted((self.shared / "exports" / "archaeology").glob("*.gz")))
        return records[:: round(1 / self.scale)]

    @cached_property
    def export(self) -> Path:
        generate.write_export(self.records, self.scratch / "export", "savedrecs")
        return self.scratch / "export"

    def texts(self, count: int, seed: int = 1) -> Path:
        path = self.scratch / f"texts-{count}-{seed}.csv.gz"
        if not path.exists():
            measure(self.shared / "baselines" / "make_load.py", self.works, path, count, seed)
        return path


def _against(value: float, target: float, *, is_floor: bool = False, unit: str = "") -> str:
    is_met = value >= target if is_floor else value <= target
    bound = f"at {'least' if is_floor else 'most'} {target:g}{unit}"
    return f"{value:.2f}{unit} (target: {bound}; {'met' if is_met else 'MISSED'})"


def export(bench: Bench) -> Lines:
    ours = bench.run("export-project", bench.export)
    yield f"refpipe, {len(bench.records):,} records", ours
    yield "memory", _against(ours.gigabytes, 2, unit=" GB")
    for peer, program in (("metaknowledge", _METAKNOWLEDGE), ("bibx", _BIBX)):
        if not importlib.util.find_spec(peer):
            yield peer, "not installed"
            continue
        theirs = measure("-c", program, bench.export)
        yield peer, theirs
        ratio = ours.seconds / theirs.seconds
        yield f"time against {peer}", _against(ratio, 3) if peer == "metaknowledge" else f"{ratio:.2f}"


def text(bench: Bench) -> Lines:
    count = bench.sized(200_000)
    ours = bench.run("text-project", bench.texts(count), "--works", bench.works)
    yield f"refpipe, {count:,} references", f"{ours}; {count / ours.seconds:,.0f} a second, all included"
    if not importlib.util.find_spec("tantivy"):
        yield "search and validate", "needs tantivy"
        return
    sample, script = bench.sized(_BASELINE_REFERENCES), bench.shared / "baselines" / "search_and_validate.py"
    theirs = measure(script, bench.works, bench.texts(sample), bench.scratch / "links.csv")
    rate = float(re.findall(r"([\d,]+) references/s", theirs.output)[0].replace(",", ""))
    yield f"search and validate, the first {sample:,}", f"{theirs}; {rate:,.0f} a second, without its indexing"
    yield "rate against it", _against(count / ours.seconds / rate, 7, is_floor=True)


def rerun(bench: Bench) -> Lines:
    folder, last = bench.scratch / "growing", max(map(generate.year_of, bench.records))
    generate.write_export([record for record in bench.records if generate.year_of(record) < last], folder, "earlier")
    first, same = bench.run("rerun-project", folder), bench.run("rerun-project")
    generate.write_export([record for record in bench.records if generate.year_of(record) == last], folder, "last")
    grown = bench.run("rerun-project")
    yield f"the first run, without {last}", first
    yield "nothing changed", same
    yield "its share of the first run's time", _against(same.seconds / first.seconds, 0.2)
    yield f"with the file of {last}", grown
    yield "its share of the first run's time", _against(grown.seconds / first.seconds, 0.5)


def example(bench: Bench) -> Lines:
    nothing_compiled = {"NUMBA_CACHE_DIR": str(bench.scratch / "compiled")}
    first = measure("-m", "refpipe", "demo", "--out", bench.scratch / "demo", variables=nothing_compiled)
    yield "the first run, which compiles", first
    yield "time", _against(first.seconds, 15, unit=" s")


def tenfold(bench: Bench) -> Lines:
    for copies in (1, 10):
        generate.write_copies(bench.records, copies, bench.scratch / f"copies-{copies}")
    yield from _growth(*(bench.run(f"cr-{n}", bench.scratch / f"copies-{n}", "--works", bench.export) for n in (1, 10)))


def tenfold_text(bench: Bench) -> Lines:
    counts = (bench.sized(200_000), 10 * bench.sized(200_000))
    yield from _growth(*(bench.run(f"text-{count}", bench.texts(count), "--works", bench.works) for count in counts))


def _growth(usual: Cost, large: Cost) -> Lines:
    yield "the usual size", usual
    yield "ten times the references", large
    yield "time", _against(large.seconds / usual.seconds, 11)
    yield "memory", _against(large.gigabytes / usual.gigabytes, 1.5)


def catalogue(bench: Bench) -> Lines:
    size, count, generated = bench.sized(5_000_000), bench.sized(200_000), bench.scratch / "generated.parquet"
    models = [bench.shared / "corpora" / name / "works.csv.gz" for name in ("distractors", "pmc-elife", "wos-cr")]
    generate.write_catalogue(models, size, generated)
    costs = {}
    for name, works in (("small", ["--works", bench.works]), ("large", ["--works", bench.works, "--works", generated])):
        first = bench.run(name, bench.texts(count), *works)
        index = _index_files(bench.scratch / name)
        costs[name] = first, bench.run(name, bench.texts(count, seed=2), *works)
        title = "the small catalogue" if name == "small" else f"with {size:,} more works"
        yield f"{title}, the first run", first
        yield f"{title}, {count:,} other references", costs[name][1]
        yield "the index was reused", "yes" if index and index == _index_files(bench.scratch / name) else "NO"
    yield "distinct memory", _against(max(cost.distinct_gigabytes for cost in costs["large"]), 8, unit=" GB")
    yield "rate, the index reused", _against(costs["small"][1].seconds / costs["large"][1].seconds, 0.33, is_floor=True)
    yield "rate, the first run", f"{costs['small'][0].seconds / costs['large'][0].seconds:.2f}"


def _index_files(project: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in (project / ".refpipe" / "index").rglob("*.npy")}


ROWS: dict[str, Callable[[Bench], Lines]] = {
    row.__name__.replace("_", "-"): row for row in (export, text, rerun, example, tenfold, tenfold_text, catalogue)
}
