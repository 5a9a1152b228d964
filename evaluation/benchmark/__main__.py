"""Times whole processes, side by side with their peers: python -m evaluation.benchmark [ROW]..."""

import argparse
import platform
import tempfile
from pathlib import Path

import psutil
from loky import cpu_count

from evaluation.benchmark.measure import measure
from evaluation.benchmark.rows import ROWS, Bench
from evaluation.corpora import CORPORA


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m evaluation.benchmark", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; default: all")
    parser.add_argument("--scale", type=float, default=1, help="a fraction of every size, for a trial")
    parser.add_argument("--workers", help="passed to refpipe")
    parser.add_argument("--shared", type=Path, default=CORPORA.parent, help="the collected data")
    parser.add_argument("--scratch", type=Path, help="where to work; the largest rows need about 25 GB")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(ROWS):
        parser.error(f"there is no row {', '.join(sorted(unknown))}")
    if not 0 < options.scale <= 1:
        parser.error("the scale must be above 0 and at most 1")
    memory, load = psutil.virtual_memory().total / 1e9, psutil.getloadavg()[0]
    machine = f"{cpu_count()} cores, {memory:.0f} GB, load {load:.1f}"
    print(f"{machine}; Python {platform.python_version()}; scale {options.scale:g}")
    flags = ["--workers", options.workers] if options.workers else []
    with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
        measure("-m", "refpipe", "demo", "--out", scratch)  # compiles the kernels; only `example` counts that
    for name in options.rows or ROWS:
        print(f"\n{name}", flush=True)
        with tempfile.TemporaryDirectory(dir=options.scratch) as scratch:
            for label, result in ROWS[name](Bench(options.shared, Path(scratch), options.scale, flags)):
                print(f"  {label:<52}{result}", flush=True)


if __name__ == "__main__":
    main()
