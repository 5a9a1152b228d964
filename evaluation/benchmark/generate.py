"""Inputs for timing, never for accuracy."""

import gzip
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

_NEW_NAME_SHARE = 0.2  # a larger catalogue has names that a small one lacks
_WORDS_A_PHRASE = 3
_HEADER = "FN Clarivate Analytics Web of Science\nVR 1.0\n"


def export_records(files: Iterable[Path]) -> list[str]:
    texts = (gzip.decompress(path.read_bytes()).decode("utf-8-sig").replace("\r\n", "\n") for path in files)
    return [record for text in texts for record in re.findall(r"^PT .*?^ER\n", text, re.MULTILINE | re.DOTALL)]


def year_of(record: str) -> int:
    found = re.search(r"^PY (\d+)", record, re.MULTILINE)
    return int(found[1]) if found else 0


def write_export(records: list[str], folder: Path, name: str) -> None:
    """1,000 records a file, as Web of Science gives them."""
    folder.mkdir(parents=True, exist_ok=True)
    for number, start in enumerate(range(0, len(records), 1000)):
        text = _HEADER + "\n".join(records[start : start + 1000]) + "\nEF"
        (folder / f"{name}-{number:02}.txt").write_text(text, encoding="utf-8-sig")


def write_copies(records: list[str], copies: int, folder: Path) -> None:
    """The records' references as tables, many times over. In each copy, those without a DOI have other authors."""
    rows = [
        (f"{number}", year_of(record) or None, line[3:])
        for number, record in enumerate(records)
        for listed in re.findall(r"^CR .*\n(?:   .*\n)*", record, re.MULTILINE)
        for line in listed.splitlines()
    ]
    papers, years, strings = (pa.array(column) for column in zip(*rows, strict=True))
    folder.mkdir(parents=True)
    for copy in range(copies):
        mark = "bcdfghklmnprstvz"[copy] + "a" if copy else ""
        renamed = pc.replace_substring_regex(strings, r"^(\pL{2})", rf"\1{mark}", max_replacements=1)
        raw = pc.if_else(pc.match_substring(strings, "DOI "), strings, renamed)
        table = pa.table({"citing_id": _joined("-", f"p{copy}", papers), "citing_year": years, "raw": raw})
        pq.write_table(table, folder / f"copy-{copy}.parquet")


def write_catalogue(models: Iterable[Path], count: int, folder: Path) -> list[Path]:
    """Works whose names, title phrases, journals and years are as frequent as in the model tables, in 101 files.

    The last holds 1% more than `count`, as an update does: half of its ids are new.
    """
    real = pd.concat(pd.read_csv(model, dtype=str) for model in models).dropna(subset=["title", "authors", "year"])
    people = real["authors"].str.split("; ").explode().str.partition(", ")
    families, givens = (pa.array(people[column], pa.string()) for column in (0, 2))
    team_sizes = real["authors"].str.count(";").clip(upper=19).to_numpy() + 1
    words = [title.split() or [""] for title in real["title"]]
    phrases = pa.array(
        [" ".join(title[at : at + _WORDS_A_PHRASE]) for title in words for at in range(0, len(title), _WORDS_A_PHRASE)]
    )
    title_sizes = np.array([-(-len(title) // _WORDS_A_PHRASE) for title in words])
    issues = pa.Table.from_pandas(real[["year", "container", "container_abbrev", "type"]], preserve_index=False)
    random = np.random.default_rng(0)

    def drawn(values: pa.Array, size: int) -> pa.Array:
        return values.take(random.integers(len(values), size=size))

    def numbers(high: int, size: int) -> np.ndarray:
        return np.exp(random.uniform(0, np.log(high), size)).astype(np.int64)

    def batch(start: int, size: int) -> pa.Table:
        teams, lengths = random.choice(team_sizes, size), random.choice(title_sizes, size)
        common = drawn(families, teams.sum())
        new = _joined(
            "", pc.utf8_slice_codeunits(common, 0, 3), pc.utf8_slice_codeunits(drawn(families, len(common)), 2)
        )
        family = pc.if_else(random.random(len(common)) < _NEW_NAME_SHARE, new, common)
        ids, pages = pa.array(np.arange(start, start + size)).cast(pa.string()), numbers(9000, size)
        columns = {
            "work_id": _joined("", "g", ids),
            "title": _grouped(drawn(phrases, lengths.sum()), lengths, " "),
            "authors": _grouped(_joined(", ", family, drawn(givens, len(family))), teams, "; "),
            "volume": pa.array(numbers(400, size)).cast(pa.string()),
            "first_page": pa.array(pages).cast(pa.string()),
            "last_page": pa.array(pages + numbers(30, size)).cast(pa.string()),
            "doi": _joined("", "10.5555/g", ids),
        }
        sources = drawn(issues, size)
        return pa.table(columns | dict(zip(sources.column_names, sources.columns, strict=True)))

    folder.mkdir()
    size, paths = max(count // 100, 1), [folder / f"{number:03}.parquet" for number in range(101)]
    for start, path in zip([*range(0, 100 * size, size), 100 * size - size // 2], paths, strict=True):
        pq.write_table(batch(start, size), path)
    return paths


def _joined(separator: str, *parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, separator)


def _grouped(values: pa.Array, sizes: np.ndarray, separator: str) -> pa.Array:
    offsets = np.append(0, np.cumsum(sizes)).astype(np.int32)
    return pc.binary_join(pa.ListArray.from_arrays(offsets, values), separator)
