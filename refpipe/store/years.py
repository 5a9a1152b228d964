"""Citing years, as partitions and as ranges."""

import re
from collections.abc import Collection

from refpipe.errors import InputError

UNDATED = "undated"


def partition_of(year: int | None) -> str:
    return UNDATED if year is None else str(year)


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
