"""Source archives, read in memory: nothing is written to the disk, and no link is followed."""

import gzip
import io
import posixpath
import tarfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, cast

from refpipe.errors import InputError
from refpipe.read.formats.latex.paper import SOURCE_SUFFIXES, Paper, PaperSource, decoded, suffix
from refpipe.read.formats.pdf import is_pdf, read_pdf
from refpipe.read.items import Problem
from refpipe.read.limits import EXPANSION_RATIO, FREE_EXPANSION_BYTES, check_expansion

LARGEST_TEXT = 256_000_000  # the LaTeX and BibTeX of one paper
MOST_MEMBERS = 100_000
FAULTS = (InputError, tarfile.TarError, EOFError, zlib.error, gzip.BadGzipFile, ValueError, RecursionError)

TOO_MUCH_TEXT = f"the paper has more than {LARGEST_TEXT:,} bytes of LaTeX and BibTeX, which is the limit"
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


@dataclass
class Unpacked:
    """The text files of one paper."""

    files: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    is_damaged: bool = False
    text_size: int = 0

    @property
    def room(self) -> int:
        return LARGEST_TEXT - self.text_size

    def add(self, archive: tarfile.TarFile, member: tarfile.TarInfo) -> None:
        name = posixpath.normpath(member.name.replace("\\", "/"))
        if name.startswith(("/", "../")) or name[1:3] == ":/":
            self.problems.append(Problem(f"{member.name}: the member points outside the archive, and was not read"))
        elif member.issym() or member.islnk():
            self.problems.append(Problem(f"{name}: the member is a link to {member.linkname}, and was not followed"))
        elif not member.isfile() or posixpath.basename(name).startswith("."):
            return
        elif suffix(name) in SOURCE_SUFFIXES and member.size > self.room:
            self.problems.append(Problem(f"{name}: {TOO_MUCH_TEXT}"))
        elif suffix(name) in (*SOURCE_SUFFIXES, *_MAYBE_TEX) and member.size <= self.room:
            data = contents(archive, member)
            self.text_size += len(data)
            if suffix(name) in SOURCE_SUFFIXES or (b"\0" not in data and (b"\\bib" in data or b"\\doc" in data)):
                self.files[name] = decoded(data)

    def stop(self, error: Exception) -> None:
        self.is_damaged = not isinstance(error, InputError)
        self.problems.append(Problem(f"the archive is cut off or damaged ({error})" if self.is_damaged else str(error)))

    def paper(self) -> Paper:
        paper = PaperSource(self.files).read()
        problems = self.problems + paper.problems
        if not paper.entries and not problems:
            problems = [Problem("the source has no bibliography" if self.files else "the archive holds no LaTeX")]
        return Paper(paper.entries, problems, paper.kind, self.is_damaged)


def read_source_archive(data: bytes) -> Paper:
    """One paper as arXiv serves it: a tar file, a single file or a PDF, gzipped or not. Faults become its problems."""
    unpacked = Unpacked()
    stream = cast(IO[bytes], gzip.GzipFile(fileobj=io.BytesIO(data))) if data.startswith(_GZIP) else io.BytesIO(data)
    try:
        head = stream.read(tarfile.BLOCKSIZE)
        stream.seek(0)
        if is_tar(head):
            for archive, member in members(stream, len(data)):
                unpacked.add(archive, member)
        else:
            room = min(LARGEST_TEXT, max(FREE_EXPANSION_BYTES, EXPANSION_RATIO * len(data)))
            text = stream.read(room + 1)
            check_expansion(len(data), len(text))
            if is_pdf(text):
                return _from_pdf(text)
            _add_single_file(unpacked, text)
    except FAULTS as error:
        unpacked.stop(error)
    return unpacked.paper()


def _from_pdf(data: bytes) -> Paper:
    try:
        pdf = read_pdf(data)
    except InputError as error:
        return Paper(problems=[Problem(f"the paper has no LaTeX source, and {error}")])
    return Paper(pdf.entries, pdf.problems, "text", work=pdf.work)


def _add_single_file(unpacked: Unpacked, data: bytes) -> None:
    if len(data) > unpacked.room:
        raise InputError(TOO_MUCH_TEXT)
    start = data[:100].lstrip().lower()
    if cause := next((cause for mark, cause in _NOT_LATEX if start.startswith(mark)), ""):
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
    """A member's size is checked in its header, before anything is unpacked. Raises one of FAULTS."""
    with tarfile.open(fileobj=stream, mode="r:", errors="replace", tarinfo=_CheckedMember) as archive:
        for count, member in enumerate(archive, 1):
            check_expansion(packed_size, member.offset_data + member.size)
            if count > MOST_MEMBERS:
                raise InputError(f"the archive has more than {MOST_MEMBERS:,} members; the rest was not read")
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
