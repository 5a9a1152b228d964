"""A file to be read, gzipped or not, in whatever encoding it was saved."""

import gzip
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar

from refpipe.read.encodings import WINDOWS_FALLBACK, encoding_of
from refpipe.read.limits import check_expansion, check_record_size

HEAD_BYTES = 1 << 16
BLOCK_CHARACTERS = 1 << 20
_STEP = 1 << 14
_SAMPLE_BYTES = 1 << 20
_ENDING = re.compile(r"(?i)(?<=[^/])(\.[a-z]\w{0,6}?)?(\.gz)?$")
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Source:
    path: Path
    name: str  # as it is shown, and stored in source_file
    is_named: bool = True  # by the user, and not merely found in a folder
    works_only: bool = False  # given with --works
    parts: tuple[Path, ...] = ()  # the files of one paper's source, if `path` is its folder or main file
    has_namesakes: bool = False  # files in other folders may have its stem
    for_catalogue: bool = False  # of a shared catalogue, where every record may be replaced or deleted

    @property
    def files(self) -> tuple[Path, ...]:
        return self.parts or (self.path,)

    @property
    def suffix(self) -> str:
        """'.csv' for 'Works.CSV.gz'."""
        return PurePosixPath(self.name.lower().removesuffix(".gz")).suffix

    @property
    def bare_name(self) -> str:
        """'papers/2003.06909' for 'papers/2003.06909.csv.gz'."""
        return _ENDING.sub("", self.name, count=1)

    @property
    def stem(self) -> str:
        return self.bare_name.rpartition("/")[2]

    def open_bytes(self) -> IO[bytes]:
        stream = self.path.open("rb")
        return io.BufferedReader(_Unzipping(stream), HEAD_BYTES) if stream.peek(2)[:2] == b"\x1f\x8b" else stream

    def open_text(self, newline: str | None = None) -> IO[str]:
        errors = WINDOWS_FALLBACK if self.encoding.startswith("utf-8") else "replace"
        return io.TextIOWrapper(self.open_bytes(), self.encoding, errors, newline)

    def pieces(self, size: int) -> Iterator[str]:
        """The text, about `size` characters at a time. Of a cut-off gzip file, what there is comes before the error."""
        with self.open_text() as stream:
            while True:
                parts: list[str] = []
                try:
                    parts.extend(islice(iter(partial(stream.read, min(size, _STEP)), ""), -(-size // _STEP)))
                except EOFError:
                    yield "".join(parts)
                    raise
                if not parts:
                    return
                # Files that were joined have byte-order marks in the middle, and DOS ended a file with Ctrl-Z.
                yield "".join(parts).replace("\ufeff", "").replace("\x1a", "")

    def blocks(self, size: int = BLOCK_CHARACTERS, end: str = "\n") -> Iterator[tuple[int, str]]:
        """The text in blocks that each stop after an `end`, with the number of their first line."""
        line, held = 1, [""]
        for piece in self.pieces(size):
            if cut := piece.rfind(end) + 1:
                check_record_size(sum(map(len, held)) + piece.find(end), line)
                block, held = "".join([*held, piece[:cut]]), [piece[cut:]]
                yield line, block
                line += block.count("\n")
            else:
                held.append(piece)
                check_record_size(sum(map(len, held)), line)
        if rest := "".join(held):
            yield line, rest + "\n"

    def once(self, function: Callable[["Source"], _Found]) -> _Found:
        """What several formats need to know about the file is worked out for the first."""
        if function not in self._known:
            self._known[function] = function(self)
        return self._known[function]

    def forget(self) -> None:
        """Frees what `once` has kept, such as a whole workbook."""
        self._known.clear()

    @cached_property
    def _known(self) -> dict[object, Any]:
        return {}

    @cached_property
    def head_bytes(self) -> bytes:
        return self._start(HEAD_BYTES)

    @cached_property
    def head(self) -> str:
        """The start of the text, from which the format is told."""
        text = self.head_bytes.decode(self.encoding, "replace").replace("\ufeff", "")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def is_text(self) -> bool:
        """A stray NUL does not make a file binary."""
        start = self.head[:2000]
        return start.count("\0") < 8 and not start.startswith(("PAR1", "%PDF"))

    @property
    def is_parquet(self) -> bool:
        return self.head_bytes.startswith(b"PAR1")

    @cached_property
    def encoding(self) -> str:
        return encoding_of(self._start(_SAMPLE_BYTES) if len(self.head_bytes) == HEAD_BYTES else self.head_bytes)

    def _start(self, size: int) -> bytes:
        """What there is of a download that was cut off still tells its format."""
        start = b""
        with self.open_bytes() as stream:
            try:
                while len(start) < size and (more := stream.read1(size - len(start))):  # type: ignore[attr-defined]
                    start += more
            except EOFError:
                if not start:
                    raise
        return start


class _Unzipping(io.RawIOBase):
    """A gzip stream that stops at the limit on expansion."""

    def __init__(self, packed: IO[bytes]) -> None:
        self.packed = packed
        self.unpacked = gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self.unpacked.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        size = self.unpacked.readinto1(buffer)
        check_expansion(self.packed.tell(), self.unpacked.tell())
        return size

    def close(self) -> None:
        self.unpacked.close()
        self.packed.close()
        super().close()
