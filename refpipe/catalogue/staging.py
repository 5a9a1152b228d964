"""The tasks of an `add`. Each leaves its result in the staging folder, so a killed `add` does not repeat it."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refpipe.catalogue.folder import STAGING, File, path_of
from refpipe.catalogue.index import entries_for
from refpipe.catalogue.keys import Keys, work_keys
from refpipe.catalogue.layers import index_stamp
from refpipe.catalogue.records import STORED_RECORDS, read_records, write_part
from refpipe.compare.fields import work_fields
from refpipe.errors import InputError
from refpipe.read import read_source
from refpipe.read.collect import NOTICES
from refpipe.read.revisions import REVISIONS
from refpipe.read.source import Source
from refpipe.store.files import file_digest, read_text, replacing, stamp, write_text
from refpipe.tables.inputs import INPUT_PROBLEMS, SOURCE_RECORDS
from refpipe.text.columns import flags
from refpipe.text.tokens import hashed

_PART_ROWS = 100_000
_PART_BYTES = 128 << 20
_PROBLEMS_TOLD = 3


@dataclass
class Reading:
    """What came of some files."""

    parts: list[File] = field(default_factory=list)
    sources: list[dict[str, str]] = field(default_factory=list)  # name, state and digest of each new file
    warnings: list[str] = field(default_factory=list)
    refusals: dict[str, str] = field(default_factory=dict)  # by path


def added_sources(folder: Path, file: File | None) -> list[dict[str, str]]:
    return json.loads(path_of(folder, file).read_bytes()) if file else []


def state_of(source: Source) -> str:
    """Spares reading a file only to find that it was added before."""
    status = source.path.stat()
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}:{source.path.name}"


def read_group(folder: Path, added: File | None, sources: Sequence[Source]) -> Reading:
    note = folder / STAGING / f"{stamp(added, sources, list(map(state_of, sources)))}.json"
    try:
        values = json.loads(read_text(note))
        done = Reading(**values | {"parts": [File(*part) for part in values["parts"]]})
        if all(path_of(folder, part).exists() for part in done.parts):
            return done
    except ValueError:
        pass
    done = _read_new(folder, sources, {source["digest"] for source in added_sources(folder, added)})
    write_text(note, json.dumps(vars(done)))
    return done


def _read_new(folder: Path, sources: Sequence[Source], known: set[str]) -> Reading:
    done = Reading()
    waiting: list[pa.Table] = []
    for source in sources:
        state, digest = state_of(source), file_digest(source.path)
        if digest in known:
            continue
        before = list(done.parts), list(waiting)
        try:
            for rows in _rows_of(replace(source, for_catalogue=True), done.warnings):
                waiting.append(rows)
                if sum(map(len, waiting)) >= _PART_ROWS or sum(rows.nbytes for rows in waiting) >= _PART_BYTES:
                    done.parts.append(write_part(folder, pa.concat_tables(waiting)))
                    waiting = []
        except InputError as error:
            done.parts, waiting = before
            done.refusals[str(source.path)] = str(error)
            continue
        known.add(digest)
        done.sources.append({"name": source.name, "state": state, "digest": digest})
    if waiting:
        done.parts.append(write_part(folder, pa.concat_tables(waiting)))
    return done


def _rows_of(source: Source, warnings: list[str]) -> Iterator[pa.Table]:
    """Records and deletions, in the file's order."""
    count, problems, told = 0, 0, list[str]()
    records = SOURCE_RECORDS.empty()
    for table, rows in read_source(source):
        if table is INPUT_PROBLEMS:
            problems += len(rows)
            told += [_told(row) for row in rows.slice(0, _PROBLEMS_TOLD - len(told)).to_pylist()]
        elif table is NOTICES:
            warnings += rows["text"].to_pylist()
        elif table is SOURCE_RECORDS and len(rows):
            count += len(rows)
            if len(records):
                yield STORED_RECORDS.conform(records)
            records = rows  # their revisions, if they have any, come next
        elif table is REVISIONS:
            count += len(rows)
            is_deletion = flags(pc.is_null(rows["revised"]))
            if is_deletion.all() and len(records):
                yield STORED_RECORDS.conform(records)
            placed = records.take(pa.array(np.cumsum(~is_deletion) - 1, mask=is_deletion))
            columns = {name: placed[name] for name in placed.column_names}
            columns |= {name: rows[name] for name in ("work_id", "revised", "source_file")}
            yield STORED_RECORDS.conform(columns | {"is_deletion": pa.array(is_deletion, mask=~is_deletion)})
            records = SOURCE_RECORDS.empty()
    if len(records):
        yield STORED_RECORDS.conform(records)
    if not count:
        raise InputError("it holds no works" + (f" ({told[0]})" if told else ""))
    warnings += told
    if problems > len(told):
        warnings.append(f"{source.name}: {problems - len(told):,} more things could not be read")


def _told(problem: dict[str, str]) -> str:
    line = f", line {problem['line']}" if problem["line"] else ""
    return f"{problem['source_file']}{line}: {problem['cause']}"


def index_part(folder: Path, part: File) -> Path:
    """A folder with the part's sorted entries, in `keys` and `ids`, and the rows of its `deletions`."""
    done = folder / STAGING / f"{part.name}-{index_stamp()}"
    if not done.exists():
        records = read_records(folder, [part], np.arange(part.items))
        ids = Keys(np.arange(part.items), hashed(records["work_id"]))
        with replacing(done) as beside:
            beside.mkdir()
            np.sort(entries_for(work_keys(work_fields(records)), 0)).tofile(beside / "keys")
            np.sort(entries_for([ids], 0)).tofile(beside / "ids")
            np.flatnonzero(flags(records["is_deletion"])).tofile(beside / "deletions")
    return done
