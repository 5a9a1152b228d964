"""The parser's rate on one core, against that of baselines/search_and_validate.py on the same references.

python -m evaluation.benchmark.parsing [--shared ../shared] [--corpus pmc-glutton] [--generated COUNT] [--distractors]

The references are the corpus's own distinct strings, or come from baselines/make_load.py. The baseline searches the
corpus's works, and needs the package tantivy. Both rates are per CPU second, and leave out what is paid once: the
baseline's index, and loading the labeller.
"""

import argparse
import gc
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

BASELINE_SAMPLE = 3000


def parser_rate(references: pd.DataFrame) -> float:
    parse_references(RAW_REFERENCES.conform({"raw": ["K. Ito, Phys. Rev. D 12, 34 (1975)"]}))
    raw = RAW_REFERENCES.conform(pa.Table.from_pandas(references))
    gc.collect()  # of what the imports left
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
    parser.add_argument("--generated", type=int, metavar="COUNT", help="time so many made-up references instead")
    parser.add_argument("--distractors", action="store_true", help="add corpora/distractors to the works searched")
    options = parser.parse_args()
    baselines, works = options.shared / "baselines", options.shared / "corpora" / options.corpus / "works.csv.gz"
    with tempfile.TemporaryDirectory() as name:
        load = works.with_name("references.csv.gz")
        if options.generated:
            load = Path(name, "references.csv.gz")
            make_load = [sys.executable, baselines / "make_load.py", works, load, str(options.generated)]
            subprocess.run(make_load, check=True)
        references = pd.read_csv(load, keep_default_na=False, usecols=["ref_id", "raw"]).drop_duplicates("raw")
        references = references.sample(frac=1, random_state=1)
        ours = parser_rate(references)
        if options.distractors:
            files = works, options.shared / "corpora" / "distractors" / "works.csv.gz"
            works = Path(name, "works.csv.gz")
            catalogue = pd.concat(pd.read_csv(file, dtype=str) for file in files)
            catalogue.to_csv(works, index=False, compression={"method": "gzip", "compresslevel": 1})
        theirs = baseline_rate(baselines / "search_and_validate.py", works, references[:BASELINE_SAMPLE], Path(name))
    print(f"parser {ours:,.0f}/s, baseline {theirs:,.0f}/s, ratio {ours / theirs:.1f}")


if __name__ == "__main__":
    main()
