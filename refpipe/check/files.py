"""A check of files, as the command runs it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from refpipe.check.entries import check_entries
from refpipe.check.notices import CrossrefFacts
from refpipe.check.results import Checked, Finding, Row, Verdict
from refpipe.check.retraction_watch import RetractionWatch
from refpipe.check.sources import Sources
from refpipe.errors import InputError
from refpipe.online.candidates import check_online_settings
from refpipe.read import read_source, recognise
from refpipe.read.collect import LISTED_REFERENCES, NOTICES, digest
from refpipe.read.damage import DAMAGE
from refpipe.read.discover import discover, told_apart
from refpipe.read.formats import crossref
from refpipe.read.items import Notice
from refpipe.read.records.json_records import json_items
from refpipe.read.source import Source
from refpipe.store.reporter import Reporter
from refpipe.store.settings import Settings
from refpipe.tables.declare import Table
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import INPUT_PROBLEMS, RAW_REFERENCES, SOURCE_RECORDS


def check_files(settings: Settings, reporter: Reporter) -> list[Checked]:
    """Uses the settings inputs, works, catalogue, retractions, online and email."""
    check_online_settings(settings, {})
    entries, unread = [], []
    aside = {Path(name).resolve() for name in (*settings.works, settings.retractions) if name}
    for _, tables in _read(settings.inputs, LISTED_REFERENCES, reporter, aside):
        entries += [row | {"key": _key(row)} for rows in tables[LISTED_REFERENCES.name] for row in rows.to_pylist()]
        unread += [_unread(row) for rows in tables[INPUT_PROBLEMS.name] for row in rows.to_pylist() if row["text"]]
    watch = RetractionWatch(Path(settings.retractions), reporter.warn) if settings.retractions else None
    works, facts = [WORKS.empty()], CrossrefFacts()
    for source, tables in _read(settings.works, SOURCE_RECORDS, reporter, aside):
        works += map(WORKS.conform, tables[SOURCE_RECORDS.name])
        _add_facts(source, facts)
    named = ", ".join(Path(name).resolve().name for name in settings.works)
    catalogue = Path(settings.catalogue) if settings.catalogue else None
    sources = Sources(
        pa.concat_tables(works), reporter, watch, settings.online, settings.email, facts, named, catalogue
    )
    return check_entries(RAW_REFERENCES.from_rows(entries), sources) + unread


def _read(
    names: Sequence[str], wanted: Table, reporter: Reporter, aside: set[Path]
) -> Iterator[tuple[Source, dict[str, list[pa.Table]]]]:
    """Each file's tables. Raises InputError if a named file, or every file of a folder, lacks the `wanted` one."""
    found = {name: discover(Path(name), works_only=wanted is SOURCE_RECORDS) for name in dict.fromkeys(names)}
    apart = told_apart(source for sources in found.values() for source in sources)
    for name, sources in found.items():
        is_of_use = False
        for source in (apart[one] for one in sources if one.is_named or one.path.resolve() not in aside):
            try:
                tables = _tables(source, wanted, reporter)
            except InputError as error:
                if source.is_named:
                    raise InputError(f"{name}: {error}") from error
                reporter.warn(f"{source.name}: skipped: {error}")
                continue
            is_of_use = True
            yield source, tables
        if not is_of_use:
            raise InputError(f"{name}: no file in the folder can be read")


def _tables(source: Source, wanted: Table, reporter: Reporter) -> dict[str, list[pa.Table]]:
    tables = defaultdict(list)
    for table, rows in read_source(source):
        if len(rows):
            tables[table.name].append(rows)
    for rows in tables[NOTICES.name]:
        for text in rows["text"].to_pylist():
            reporter.warn(text)
    if problems := [row for rows in tables[INPUT_PROBLEMS.name] for row in rows.to_pylist()]:
        more = f" (and {len(problems) - 1:,} more)" if problems[1:] else ""
        reporter.warn(f"{problems[0]['source_file']}: {_cause(problems[0])}{more}")
    if not tables[wanted.name]:
        hint = "; a catalogue is given with --works" if tables[SOURCE_RECORDS.name] else ""
        raise InputError("it holds no works" if source.works_only else f"it holds no references{hint}")
    return tables


def _cause(problem: Row) -> str:
    return f"line {problem['line']}: {problem['cause']}" if problem["line"] else problem["cause"]


def _unread(problem: Row) -> Checked:
    """An entry that cannot be read must not pass unseen."""
    finding = Finding(Verdict.UNCHECKED, reason=f"it could not be read: {_cause(problem)}")
    return Checked(problem["source_file"], None, None, problem["text"], problem["text"], [finding])


def _key(entry: Row) -> str | None:
    if entry["list_id"]:
        return entry["key"] if entry["kind"] in ("bibtex", "latex") else None
    is_made = entry["ref_id"] == "r" + digest(entry["citing_id"], entry["position"], entry["raw"])
    return None if is_made else entry["ref_id"]


def _add_facts(source: Source, facts: CrossrefFacts) -> None:
    """A file of Crossref's records is read again, for what the table of works has no column for."""

    def add(item: Row) -> Notice:
        facts.add(item)
        return Notice("")

    with suppress(*DAMAGE):  # the first reading has told of it
        if recognise(source) is crossref.FORMAT:
            for _ in json_items(source, add):
                pass
