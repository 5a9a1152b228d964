"""A file to be read, gzipped or not, in whatever encoding it was saved."""

import codecs
import gzip
import io
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, cast

HEAD_BYTES = 1 << 16
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# A byte that is not UTF-8 is nearly always Windows-1252, and may turn up long after the file's head.
codecs.register_error("refpipe-windows", _as_windows_text)


@dataclass(frozen=True)
class Source:
    path: Path
    name: str  # as it is shown, and stored in source_file
    is_named: bool = True  # by the user, and not merely found in a folder
    works_only: bool = False  # given with --works

    def open_bytes(self) -> IO[bytes]:
        with self.path.open("rb") as stream:
            is_gzipped = stream.read(2) == b"\x1f\x8b"
        return cast(IO[bytes], gzip.open(self.path)) if is_gzipped else self.path.open("rb")

    def open_text(self, newline: str | None = None) -> IO[str]:
        errors = "refpipe-windows" if self.encoding.startswith("utf-8") else "replace"
        return io.TextIOWrapper(self.open_bytes(), self.encoding, errors, newline)

    @cached_property
    def head_bytes(self) -> bytes:
        with self.open_bytes() as stream:
            return stream.read1(HEAD_BYTES) if isinstance(stream, gzip.GzipFile) else stream.read(HEAD_BYTES)

    @cached_property
    def head(self) -> str:
        """The start of the text, from which the format is told."""
        text = self.head_bytes.decode(self.encoding, "replace")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def encoding(self) -> str:
        head = self.head_bytes
        for mark, encoding in _BYTE_ORDER_MARKS:
            if head.startswith(mark):
                return encoding
        even, odd = head[:400:2].count(0), head[1:400:2].count(0)
        if min(even, odd) * 10 < max(even, odd) > len(head[:400]) / 4:
            return "utf-16-le" if odd > even else "utf-16-be"
        return "utf-8"
