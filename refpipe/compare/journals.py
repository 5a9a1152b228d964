"""Source names and their spellings: a built-in table, and the user's own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import MappingProxyType

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.errors import InputError
from refpipe.read.formats.plain_table import column_names, read_rows
from refpipe.read.items import Problem
from refpipe.read.source import Source
from refpipe.text.columns import Strings, filled, fold, whole
from refpipe.text.tokens import words

_BUILT_IN = Path(__file__).parent / "data" / "journals.csv"
# A row is known by the first of these columns that it fills.
_NAME_COLUMNS = ("name", "full_name", "container", "journal", "title")
_SHORT_COLUMNS = ("bibstem", "abbreviation", "abbreviations", "abbrev", "container_abbrev", "acronym", "variant")


def journal_names(user_list: Path | None = None) -> Mapping[str, str]:
    """From every known spelling to its source's one full name, both as `words(fold(...))` gives them."""
    if user_list is None:
        return _built_in()
    try:
        status = user_list.stat()
        return _with_user_list(user_list, (status.st_mtime_ns, status.st_size))
    except OSError as error:
        raise InputError(f"{user_list}: the list of journals cannot be read: {error.strerror}") from error


def full_names(sources: Strings, journals: Mapping[str, str]) -> pa.Array:
    """Null for a spelling that is not known."""
    spellings, names = (pa.array(column, pa.string()) for column in (journals, journals.values()))
    return names.take(pc.index_in(whole(sources), spellings))


@lru_cache(maxsize=1)
def _built_in() -> Mapping[str, str]:
    return MappingProxyType(_spellings(_BUILT_IN, {}))


@lru_cache(maxsize=2)
def _with_user_list(path: Path, _version: tuple[int, int]) -> Mapping[str, str]:
    """`_version` makes a long-lived process read an edited list again."""
    own = _spellings(path, _built_in())
    if not own:
        raise InputError(f"{path}: the list of journals has no rows")
    return MappingProxyType({**_built_in(), **own})


def _spellings(path: Path, known: Mapping[str, str]) -> dict[str, str]:
    """A spelling that the table gives to several sources says nothing, unless it is the full name of one."""
    meanings: dict[str, set[str]] = defaultdict(set)
    full_names = {}
    for name, *others in _rows(path):
        bare = name.removeprefix("the ")
        source = full_names[name] = known.get(bare, bare)
        for spelling in (*others, bare, f"the {bare}", bare.replace(" and ", " ")):
            meanings[spelling].add(source)
    return {spelling: next(iter(found)) for spelling, found in meanings.items() if len(found) == 1} | full_names


def _rows(path: Path) -> Iterator[list[str]]:
    """Each row's spellings, its name first."""
    source = Source(path, str(path))
    header = column_names(source)
    names = [name for name in _NAME_COLUMNS if name in header]
    shorts = [name for name in _SHORT_COLUMNS if name in header]
    if not shorts or len(names) + len(shorts) < 2:
        raise InputError(f"{path}, line 1: a list of journals needs a header with the columns name and abbreviation")
    for rows in read_rows(source):
        if isinstance(rows, Problem):
            raise InputError(f"{path}, line {rows.line}: {rows.cause}")
        cells = [pc.replace_substring(filled(rows[name]), "&amp;", "&") for name in names[:1] + shorts]
        if names:
            cells[0] = pc.replace_substring(cells[0], ";", " ")
        split = pc.split_pattern(pc.binary_join_element_wise(*cells, ";"), ";")
        for row in pa.ListArray.from_arrays(split.offsets, words(fold(split.flatten()))).to_pylist():
            if any(row):
                yield [spelling for spelling in row if spelling]
