"""Source archives, read in memory: nothing is written to the disk, and no link is followed."""

import gzip
import io
import posixpath
import tarfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from refpipe.read.items import Problem
from refpipe.read.latex.paper import SOURCE_SUFFIXES, Paper, PaperSource, suffix
from refpipe.read.pdf import is_pdf
from refpipe.read.source import decoded

LARGEST_EXPANSION = 1 << 30  # beyond the archive's own size
LARGEST_TEXT = 256 << 20  # the LaTeX and BibTeX of one paper
TEXT_ALWAYS_ALLOWED = 16 << 20
TEXT_PER_PACKED_BYTE = 100
MOST_MEMBERS = 100_000
DAMAGE = (tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile, ValueError, RecursionError)

PDF_ONLY = "the paper has no LaTeX source, only a PDF"
_GZIP = b"\x1f\x8b"
# Old submissions name their LaTeX files freely.
_MAYBE_TEX = ("", ".txt", ".ref", ".refs", ".inc", ".def")
_NOT_LATEX = (
    (b"%auto-ignore", "the paper was withdrawn, and has no source"),
    (b"%!ps", "the paper has no LaTeX source, only PostScript"),
    (b"<!doctype html", "it is a web page, not LaTeX source"),
    (b"<html", "it is a web page, not LaTeX source"),
    (b"pk\x03\x04", "the paper has no LaTeX source, only a Word or zip file"),
)


class TooLargeError(Exception):
    """Its message is the cause."""


@dataclass
class Unpacked:
    """The text files of one paper."""

    packed_size: int
    files: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    is_damaged: bool = False
    text_size: int = 0

    @property
    def room(self) -> int:
        return min(LARGEST_TEXT, TEXT_ALWAYS_ALLOWED + TEXT_PER_PACKED_BYTE * self.packed_size) - self.text_size

    def add(self, archive: tarfile.TarFile, member: tarfile.TarInfo) -> None:
        name = posixpath.normpath(member.name.replace("\\", "/"))
        if name.startswith(("/", "../")) or name[1:3] == ":/":
            self.problems.append(Problem(f"{member.name}: the member points outside the archive, and was not read"))
        elif member.issym() or member.islnk():
            self.problems.append(Problem(f"{name}: the member is a link to {member.linkname}, and was not followed"))
        elif not member.isfile() or posixpath.basename(name).startswith("."):
            return
        elif suffix(name) in SOURCE_SUFFIXES and member.size > self.room:
            self.problems.append(Problem(f"{name}: {_too_large(self.room)}, and was not read"))
        elif suffix(name) in (*SOURCE_SUFFIXES, *_MAYBE_TEX) and member.size <= self.room:
            data = contents(archive, member)
            self.text_size += len(data)
            if suffix(name) in SOURCE_SUFFIXES or (b"\0" not in data and (b"\\bib" in data or b"\\doc" in data)):
                self.files[name] = decoded(data)

    def stop(self, error: Exception) -> None:
        self.is_damaged = not isinstance(error, TooLargeError)
        self.problems.append(Problem(f"the archive is cut off or damaged ({error})" if self.is_damaged else str(error)))

    def paper(self) -> Paper:
        paper = PaperSource(self.files).read()
        problems = self.problems + paper.problems
        if not paper.entries and not problems:
            problems = [Problem("the source has no bibliography" if self.files else "the archive holds no LaTeX")]
        return Paper(paper.entries, problems, paper.kind, self.is_damaged)


def read_source_archive(data: bytes) -> Paper:
    """One paper as arXiv serves it: a tar file or a single file, gzipped or not. Faults become its problems."""
    unpacked = Unpacked(len(data))
    stream: IO[bytes] = gzip.open(io.BytesIO(data)) if data.startswith(_GZIP) else io.BytesIO(data)  # type: ignore[assignment]  # noqa: SIM115
    try:
        head = stream.read(tarfile.BLOCKSIZE)
        stream.seek(0)
        if is_tar(head):
            for archive, member in members(stream, len(data)):
                unpacked.add(archive, member)
        else:
            _add_single_file(unpacked, stream.read(unpacked.room + 1))
    except (TooLargeError, *DAMAGE) as error:
        unpacked.stop(error)
    return unpacked.paper()


def _add_single_file(unpacked: Unpacked, data: bytes) -> None:
    if len(data) > unpacked.room:
        raise TooLargeError(_too_large(unpacked.room))
    start = data[:100].lstrip().lower()
    if cause := PDF_ONLY if is_pdf(data) else next((cause for mark, cause in _NOT_LATEX if start.startswith(mark)), ""):
        unpacked.problems.append(Problem(cause))
    else:
        unpacked.files["main.tex"] = decoded(data)


def is_tar(head: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


def members(stream: IO[bytes], packed_size: int) -> Iterator[tuple[tarfile.TarFile, tarfile.TarInfo]]:
    """A member's size is checked in its header, before anything is unpacked. Raises TooLargeError, or one of DAMAGE."""
    with tarfile.open(fileobj=stream, mode="r:", errors="replace", tarinfo=_CheckedMember) as archive:
        for count, member in enumerate(archive, 1):
            if member.offset_data + member.size > packed_size + LARGEST_EXPANSION:
                raise TooLargeError(f"{member.name}: {_too_large(LARGEST_EXPANSION)}; the rest was not read")
            if count > MOST_MEMBERS:
                raise TooLargeError(f"the archive has more than {MOST_MEMBERS:,} members; the rest was not read")
            yield archive, member
        # tarfile takes a cut between two members for the end, and gzip checks its sum only at the end.
        stream.seek(archive.offset)
        padding = stream.read(1 << 20)
        if not padding or padding[: tarfile.BLOCKSIZE].strip(b"\0"):
            raise tarfile.ReadError("unexpected end of data")


def contents(archive: tarfile.TarFile, member: tarfile.TarInfo) -> bytes:
    stream = archive.extractfile(member)
    return stream.read() if stream else b""


class _CheckedMember(tarfile.TarInfo):
    """tarfile reads an extended header whole, whatever size it claims."""

    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> "_CheckedMember":
        member = super().frombuf(buf, encoding, errors)
        if member.size < 0 or (member.size > 1 << 20 and member.type in b"LKxXg"):
            raise tarfile.ReadError("a header has an impossible size")
        return member


def _too_large(limit: int) -> str:
    return f"it expands to more than {limit >> 20:,} MB"
