"""Citing years, as partitions and as ranges."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from typing import Any

from refpipe.errors import InputError

UNDATED = "undated"


def partition_of(year: int | None) -> str:
    return UNDATED if year is None else str(year)


def year_of(partition: str) -> int | None:
    return None if partition == UNDATED else int(partition)


def in_order(partitions: Collection[str]) -> list[str]:
    """The undated partition, which always exists, and then the years: a new year usually just goes at the end."""
    years = {name for name in partitions if re.fullmatch(r"-?[0-9]+", name)}  # the UI lets users add any name
    return [UNDATED, *sorted(years, key=int)]


def parse_years(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{4})?:([0-9]{4})?|([0-9]{4})", text)
    span = found and (int(found[1] or found[3] or 0), int(found[2] or found[3] or 9999))
    if not span or span[0] > span[1]:
        raise InputError(f"'{text}' is not a range of years such as 2010:2019")
    return span


def within(partitions: Collection[str], span: tuple[int, int]) -> list[str]:
    dated = in_order(partitions)[1:]
    chosen = [year for year in dated if span[0] <= int(year) <= span[1]]
    if not chosen:
        known = f"the citing years run from {dated[0]} to {dated[-1]}" if dated else "none has a citing year"
        raise InputError(f"no reference was cited in the years {span[0]} to {span[1]}; {known}")
    return chosen


def what_is_lacking(incomplete_years: Iterable[Mapping[str, Any]]) -> str:
    """That table's rows in a sentence, which is empty if there are none."""
    rows = list(incomplete_years)
    clauses = {
        "missing": "the references cited in {} are missing",
        "outdated": "those cited in {} were linked before the inputs or settings last changed",
    }
    said = [
        clause.format(_in_spans(years))
        for status, clause in clauses.items()
        if (years := [row["citing_year"] for row in rows if row["status"] == status])
    ]
    return re.sub("^those", "the references", ", and ".join(said))


def _in_spans(years: list[int | None]) -> str:
    dated = sorted(year for year in years if year is not None)
    spans = [[year for _, year in span] for _, span in groupby(enumerate(dated), lambda item: item[1] - item[0])]
    named = [str(span[0]) if len(span) == 1 else f"{span[0]} to {span[-1]}" for span in spans]
    return ", ".join(named + ["undated works"] * (None in years))
