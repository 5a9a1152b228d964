"""The records of a JSON or JSON Lines file, one at a time, out of whatever envelope a service put them in."""

import itertools
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import pyarrow.parquet as pq

from refpipe.errors import InputError
from refpipe.read.items import Format, Item, Problem
from refpipe.read.limits import NESTING_DEPTH, check_record_size
from refpipe.read.source import BLOCK_CHARACTERS, Source

# Crossref's, OpenAlex's and ADS's, and what people call a list of their own.
_ENVELOPES = ("message", "items", "results", "response", "docs", "records", "works", "data")
_OF_RECORDS = {"DOI", "doi", "raw", "bibcode", "authors"}
_START = re.compile(r'\s*(?:\[\s*)*(?:\{\s*(?:"[^"\n]*"\s*:|\})|(?<=\[)\]\s*\Z)')
_LEAD = re.compile(r"(?:\s*+(?://|#|```)[^\n]*+\n)*+")  # a comment, or Markdown's fence
_FILLER = re.compile(r"[\s,]*")
_KEY = re.compile(r'"((?:[^"\\]|\\.){0,1000})"\s*:')
_NEXT_RECORD = re.compile(r"\n(?=\{)")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_SLACK = 16  # a number or an escape this near to the end of the text at hand may be cut in two
_PARQUET_ROWS = 500
_DECODER = json.JSONDecoder(strict=False)
WRONG_SHAPE = (TypeError, AttributeError, KeyError, IndexError, ValueError, RecursionError)


class JsonRecord(NamedTuple):
    value: dict[str, Any]
    line: int


def is_json(source: Source) -> bool:
    return bool(_START.match(_without_lead(source.head)))


def json_records(source: Source) -> Iterator[JsonRecord | Problem]:
    pieces = source.pieces(BLOCK_CHARACTERS)
    return _Reader(itertools.chain(map(_without_lead, itertools.islice(pieces, 1)), pieces)).records()


def _without_lead(text: str) -> str:
    return _LEAD.sub(lambda lead: "\n" * lead[0].count("\n"), text, count=1)


def first_records(source: Source) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    if is_json(source):
        with suppress(EOFError):  # reading will say that the file is cut off
            found.extend(
                item.value for item in itertools.islice(json_records(source), 20) if isinstance(item, JsonRecord)
            )
    return found


def json_items(source: Source, item: Callable[[dict[str, Any]], Any]) -> Iterator[Any]:
    """What `item` makes of each record, or a Problem."""
    for found in _parquet_records(source) if source.is_parquet else json_records(source):
        if isinstance(found, Problem):
            yield found
            continue
        try:
            made = item(found.value)
        except WRONG_SHAPE as error:
            made = Problem(
                f"the record lacks a field or has one of the wrong kind ({error})", found.line, _shown(found)
            )
        yield made


def json_format(
    name: str,
    recognises: Callable[[dict[str, Any]], bool],
    record: Callable[[dict[str, Any], bool], Item],
    *,
    in_parquet: bool = False,
) -> Format:
    """A database's JSON, which may also come `in_parquet`. `record` is also told whether references are wanted."""
    return Format(
        name,
        lambda source: any(
            map(recognises, source.once(_first_rows if in_parquet and source.is_parquet else first_records))
        ),
        lambda source: json_items(source, lambda value: record(value, not source.works_only)),
    )


def _parquet_records(source: Source) -> Iterator[JsonRecord]:
    line = 1
    with source.open_bytes() as stream:
        for batch in pq.ParquetFile(stream).iter_batches(_PARQUET_ROWS):
            yield from (JsonRecord(row, at) for at, row in enumerate(batch.to_pylist(), line))
            line += len(batch)


def _first_rows(source: Source) -> list[dict[str, Any]]:
    return [record.value for record in itertools.islice(_parquet_records(source), 20)]


def _shown(record: JsonRecord) -> str:
    return json.dumps(record.value, ensure_ascii=False, default=str)


def _unwrapped(value: Any, line: int, depth: int) -> Iterator[JsonRecord | Problem]:
    _check_depth(depth, line)
    if isinstance(value, list):
        for item in value:
            yield from _unwrapped(item, line, depth + 1)
    elif not isinstance(value, dict):
        yield Problem("the value is not a JSON object", line, str(value))
    elif value.keys() & _OF_RECORDS:
        yield JsonRecord(value, line)
    elif name := next((name for name in _ENVELOPES if isinstance(value.get(name), dict | list)), None):
        yield from _unwrapped(value[name], line, depth + 1)
    else:
        yield JsonRecord(value, line)


def _check_depth(depth: int, line: int) -> None:
    if depth > NESTING_DEPTH:
        raise InputError(f"the JSON at line {line} is nested deeper than the limit of {NESTING_DEPTH} levels")


class _Reader:
    """Lists and envelopes are walked through, and only what is in them is decoded whole."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self.pieces, self.text, self.at = pieces, "", 0
        self.lines_before, self.counted = 1, 0
        self.start = 0  # of the record being read; the text before it may be dropped

    def records(self) -> Iterator[JsonRecord | Problem]:
        while self._peek():
            try:
                yield from self._walk(0)
            except ValueError as error:
                yield self._skip(getattr(error, "msg", str(error)))

    def _walk(self, depth: int) -> Iterator[JsonRecord | Problem]:
        opening = self._peek()
        self.start, line = self.at, self._line()
        _check_depth(depth, line)
        if opening == "[":
            self.at += 1
            while self._peek() != "]":
                yield from self._walk(depth + 1)
            self.at += 1
        elif opening != "{":
            yield from _unwrapped(self._decode(), line, depth)
        elif decoded := self._at_hand():
            yield from _unwrapped(self._taken(*decoded), line, depth)
        else:
            yield from self._walk_object(line, depth)

    def _at_hand(self) -> tuple[Any, int] | None:
        """The object and its end, if it is sound and lies within the text that is held."""
        try:
            return _DECODER.raw_decode(self.text, self.at)
        except (ValueError, RecursionError):
            return None

    def _walk_object(self, line: int, depth: int) -> Iterator[JsonRecord | Problem]:
        fields: dict[str, Any] = {}
        is_envelope = False
        self.at += 1
        while self._peek() != "}":
            while not (key := _KEY.match(self.text, self.at)):
                if len(self.text) - self.at > 4096 or not self._fill():
                    raise ValueError("a name in quotes is expected")
            self.at = key.end()
            if self._peek() in ("[", "{") and key[1] in _ENVELOPES and not fields.keys() & _OF_RECORDS:
                is_envelope = True
                yield from self._walk(depth + 1)
            else:
                fields[key[1]] = self._decode()
        self.at += 1
        if not is_envelope:
            yield JsonRecord(fields, line)

    def _decode(self) -> Any:
        while True:
            try:
                value, end = _DECODER.raw_decode(self.text, self.at)
                if end < len(self.text) - _SLACK or not self._fill():
                    return self._taken(value, end)
            except json.JSONDecodeError as error:
                is_short = error.msg.startswith("Unterminated") or error.pos > len(self.text) - _SLACK
                if not (is_short and self._fill()):
                    raise
            except RecursionError:
                _check_depth(NESTING_DEPTH + 1, self._line())

    def _taken(self, value: Any, end: int) -> Any:
        if _SURROGATE.search(self.text, self.at, end):  # half of a pair cannot be stored
            value = json.loads(json.dumps(value, ensure_ascii=False).encode(errors="replace"))
        self.at = end
        return value

    def _skip(self, cause: str) -> Problem:
        """Goes on at the next line that starts a record, as in JSON Lines."""
        self.at = self.start
        line, text = self._line(), self.text[self.at : self.at + 100_000]
        while not (found := _NEXT_RECORD.search(self.text, self.at)):
            self.start = self.at = max(self.at, len(self.text) - 1)
            if not self._fill():
                self.at = len(self.text)
                return Problem(
                    f"the JSON is malformed or cut off ({cause}), and nothing after this was read", line, text
                )
        self.start = self.at = found.end()
        return Problem(
            f"the JSON is malformed ({cause}); reading went on at line {self._line()}", line, text.partition("\n{")[0]
        )

    def _peek(self) -> str:
        while True:
            self.at = _FILLER.match(self.text, self.at).end()  # type: ignore[union-attr]
            if self.at < len(self.text) or not self._fill():
                return self.text[self.at : self.at + 1]

    def _line(self) -> int:
        """The line on which the record starts."""
        self.lines_before += self.text.count("\n", self.counted, self.start)
        self.counted = self.start
        return self.lines_before

    def _fill(self) -> bool:
        held = len(self.text) - self.start
        check_record_size(held, self._line())
        more = "".join(itertools.islice(filter(None, self.pieces), 1 + held // (2 * BLOCK_CHARACTERS)))
        if more:
            self.text, self.at = self.text[self.start :] + more, self.at - self.start
            self.start = self.counted = 0
        return bool(more)
