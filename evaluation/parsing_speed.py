"""The parser's rate on one core, against that of baselines/search_and_validate.py on the same references.

python -m evaluation.parsing_speed [--shared ../shared] [--corpus pmc-glutton] [--count 25000]

The references come from baselines/make_load.py, so no two are equal. Both rates are per CPU second, and leave out
what is paid once: the baseline's index, and loading the labeller. The baseline needs the package tantivy.
"""

import argparse
import runpy
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from refpipe.parsing import parse_references
from refpipe.tables.inputs import RAW_REFERENCES

BASELINE_SAMPLE = 4000


def parser_rate(references: pd.DataFrame) -> float:
    parse_references(RAW_REFERENCES.conform({"raw": ["K. Ito, Phys. Rev. D 12, 34 (1975)"]}))
    raw = RAW_REFERENCES.conform(pa.Table.from_pandas(references))
    with threadpool_limits(1):
        started = time.process_time()
        parse_references(raw)
        return len(raw) / (time.process_time() - started)


def baseline_rate(script: Path, works: Path, references: pd.DataFrame, folder: Path) -> float:
    """The rate that the script itself reports, with its clock counting CPU seconds."""
    references.to_csv(folder / "sample.csv.gz", index=False)
    with patch("time.perf_counter", time.process_time), redirect_stderr(StringIO()) as report:
        runpy.run_path(str(script))["main"](str(works), str(folder / "sample.csv.gz"), str(folder / "links.csv"))
    return float(report.getvalue().split()[-2].replace(",", ""))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="holds baselines/ and corpora/")
    parser.add_argument("--corpus", default="pmc-glutton", help="whose works are cited and searched")
    parser.add_argument("--count", type=int, default=25_000, help="references to parse")
    options = parser.parse_args()
    baselines, works = options.shared / "baselines", options.shared / "corpora" / options.corpus / "works.csv.gz"
    with tempfile.TemporaryDirectory() as name:
        load = Path(name, "references.csv.gz")
        subprocess.run([sys.executable, baselines / "make_load.py", works, load, str(options.count)], check=True)
        references = pd.read_csv(load, keep_default_na=False)
        ours = parser_rate(references)
        theirs = baseline_rate(baselines / "search_and_validate.py", works, references[:BASELINE_SAMPLE], Path(name))
    print(f"parser {ours:,.0f}/s, baseline {theirs:,.0f}/s, ratio {ours / theirs:.1f}")


if __name__ == "__main__":
    main()
