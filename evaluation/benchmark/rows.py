"""The rows of the benchmark. Each yields its measurements, and its ratios against their targets."""

import importlib.util
import os
import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd
import pyarrow as pa

import refpipe
from evaluation.benchmark import generate
from evaluation.benchmark.measure import Cost, measure
from evaluation.corpora import LinkingCorpus
from refpipe.catalogue.shared import Excerpt, open_catalogue
from refpipe.catalogue.works import candidate_pairs
from refpipe.compare.fields import reference_fields
from refpipe.evaluate.metrics import count_matches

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
_LINK = "import pandas, refpipe, sys; refpipe.link(pandas.read_csv(sys.argv[1], dtype=str), sys.argv[2])"
_SCORED = ("pmc-glutton", "acl-pdf", "wos-cr")
_MODELS = ("distractors", "pmc-elife", "wos-cr")  # whose names, phrases and journals the generated works share
_BASELINE_REFERENCES = 20_000  # its rate is steady, and it would need minutes for them all


@dataclass
class Bench:
    shared: Path
    scratch: Path
    scale: float  # of every size
    flags: list[str]  # for each run of refpipe

    def run(self, name: str, *inputs: object) -> Cost:
        return measure("-m", "refpipe", "run", *inputs, "--out", self.scratch / name, *self.flags)

    def add(self, catalogue: Path, *files: Path) -> Cost:
        return measure("-m", "refpipe", "catalogue", "add", catalogue, *files, *self.flags)

    def works_of(self, corpus: str) -> Path:
        return self.shared / "corpora" / corpus / "works.csv.gz"

    def sized(self, count: int) -> int:
        return max(round(count * self.scale), 1)

    @property
    def works(self) -> Path:
        return self.works_of("pmc-elife")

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
        yield f"time against {peer}", _against(ratio, 1) if peer == "metaknowledge" else f"{ratio:.2f}"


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
    yield "rate against it", _against(count / ours.seconds / rate, 10, is_floor=True)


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
    yield "its share of the first run's time", _against(grown.seconds / first.seconds, 0.35)


def example(bench: Bench) -> Lines:
    own_cache = {"NUMBA_CACHE_DIR": str(bench.scratch / "compiled")}  # empty until the first run fills it
    first = measure("-m", "refpipe", "demo", "--out", bench.scratch / "first-demo", variables=own_cache)
    second = measure("-m", "refpipe", "demo", "--out", bench.scratch / "second-demo", variables=own_cache)
    yield "the first run, which compiles", first
    yield "another project, with nothing left to compile", second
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
    size, large = bench.sized(20_000_000), bench.scratch / "large"
    *files, update = generate.write_catalogue(map(bench.works_of, _MODELS), size, bench.scratch / "generated")
    tenth, built = bench.add(bench.scratch / "tenth", *files[:10]), bench.add(large, *files)
    yield f"building {size // 10:,} works", tenth
    yield f"building {size:,} works", built
    yield "private memory", _against(built.private_gigabytes, 4, unit=" GB")
    yield "against that for a tenth", _against(built.private_gigabytes / tenth.private_gigabytes, 1.3)
    disk = sum(path.stat().st_size for path in large.rglob("*") if path.is_file())
    yield "disk for a work", _against(disk / size / 1000, 0.5, unit=" kB")
    yield "adding 1%", (added := bench.add(large, update))
    yield "its share of the build's time", _against(added.seconds / built.seconds, 0.03)
    for name in _SCORED:
        yield from _accuracy(bench, name, large)
    bench.add(large, bench.works)
    yield from _rates(bench, large)


def _accuracy(bench: Bench, name: str, large: Path) -> Lines:
    """The shipped model was trained on these references, so only the change counts."""
    corpus = LinkingCorpus(name, bench.works_of(name).parent)
    alone, among = bench.scratch / name, bench.scratch / f"{name}-among"
    shutil.copytree(large, among, copy_function=os.link)  # a catalogue's files never change
    scores = []
    for folder in (alone, among):
        bench.add(folder, corpus.path("works"))
        links = pa.Table.from_pandas(refpipe.link(corpus.raw.to_pandas(), folder))
        f1 = count_matches(links, corpus.gold).measures()["f1"] or 0
        scores.append((100 * f1, 100 * _candidate_recall(corpus, folder)))
    shutil.rmtree(among)
    yield f"{name}: F1 alone, and among them", f"{scores[0][0]:.2f}, {scores[1][0]:.2f}"
    yield f"{name}: cited works that are candidates", f"{scores[0][1]:.2f}%, {scores[1][1]:.2f}%"
    yield f"{name}: F1 lost", _against(scores[0][0] - scores[1][0], 0.3)


def _candidate_recall(corpus: LinkingCorpus, folder: Path) -> float:
    with open_catalogue(folder) as shared:
        pairs = candidate_pairs(reference_fields(corpus.parsed), Excerpt(shared))
    ref_ids = corpus.parsed["ref_id"].take(pairs.reference.rows)
    found = set(zip(ref_ids.to_pylist(), pairs.work.text("work_id").to_pylist(), strict=True))
    cited = [(row["ref_id"], row["work_id"]) for row in corpus.gold.to_pylist() if row["work_id"]]
    return sum(pair in found for pair in cited) / len(cited)


def _rates(bench: Bench, large: Path) -> Lines:
    count, small = bench.sized(200_000), bench.scratch / "small"
    own = bench.run("own", bench.texts(count), "--works", bench.works)
    shared = bench.run("shared", bench.texts(count), "--catalogue", large)
    yield f"{count:,} references, with 77,421 works of their own", own
    yield "against the catalogue", shared
    yield "rate", _against(own.seconds / shared.seconds, 0.5, is_floor=True)
    pd.read_csv(bench.works, dtype=str, nrows=1000).to_csv(bench.scratch / "small.csv", index=False)
    bench.add(small, bench.scratch / "small.csv")
    few, many = (measure("-c", _LINK, bench.texts(50), folder) for folder in (small, large))
    yield "refpipe.link of 50, against 1,000 works", few
    yield "against the catalogue", many
    yield "time", _against(many.seconds / few.seconds, 3)


ROWS: dict[str, Callable[[Bench], Lines]] = {
    row.__name__.replace("_", "-"): row for row in (export, text, rerun, example, tenfold, tenfold_text, catalogue)
}
