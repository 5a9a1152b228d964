"""LaTeX as formats: a file, a paper's folder, and an archive of one paper or of many."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from tarfile import TarFile, TarInfo

from refpipe.errors import InputError
from refpipe.read.formats.arxiv.names import named_work
from refpipe.read.formats.latex import archive
from refpipe.read.formats.latex.folder import texts_of
from refpipe.read.formats.latex.paper import TEX_SUFFIXES, Paper, PaperSource, is_main, suffix
from refpipe.read.items import Bibliography, Format, Item, Problem, Record
from refpipe.read.source import Source

_MARK = re.compile(
    r"^[ \t{]*\\(?:document(?:class|style)|begin\s?\{(?:thebibliography|biblist|references|document)\}"
    r"|bibitem|harvarditem|bib\{|entry\{|[ln]ref\\|input\s+harvmac)",
    re.MULTILINE,
)
_FIRST_SIGN = re.compile(r"^[ \t]*([^%\s])", re.MULTILINE)
_FARTHEST_LATEX = 200_000_000


def paper_items(paper: Paper, name: str) -> Iterator[Item]:
    """A paper whose file or folder is named by its arXiv id becomes a work."""
    yield from paper.problems
    if work := named_work(name):
        yield Record(paper.work | work, paper.entries, paper.kind)
    else:
        yield Bibliography(paper.entries, paper.kind)


def _required(paper: Paper, name: str, advice: str = "") -> Iterator[Item]:
    if not paper.entries:
        causes = "".join(f" ({problem.cause})" for problem in paper.problems[:1])
        raise InputError(f"the LaTeX source has no bibliography{causes}{advice}")
    return paper_items(paper, name)


def _is_latex(source: Source) -> bool:
    if not source.is_text:
        return False
    if source.suffix in TEX_SUFFIXES and re.search(r"^\s?\\[a-z]", source.head, re.MULTILINE):
        return True
    # A table may hold \bibitems in its cells, but starts with its header.
    first = _FIRST_SIGN.search(source.head)
    return first is not None and first[1] in "\\{" and _MARK.search(source.head) is not None


def _read_file(source: Source) -> Iterator[Item]:
    with source.open_text() as stream:
        text = stream.read(archive.LARGEST_TEXT + 1)
    if len(text) > archive.LARGEST_TEXT:
        raise InputError(archive.TOO_MUCH_TEXT)
    advice = "; if its references are in a .bbl or .bib file, give that file or the paper's folder"
    return _required(PaperSource({"main.tex": text}).read(), source.name, advice)


def _read_folder(source: Source) -> Iterator[Item]:
    folder = source.path if source.path.is_dir() else source.path.parent
    paper = PaperSource(texts_of(folder, source.parts)).read()
    return _required(paper, source.name, "; add its .bbl or .bib file")


def _is_archive(source: Source) -> bool:
    """A tar file with LaTeX near its start. Others may be dumps, which are too large to look through."""
    if not archive.is_tar(source.head_bytes):
        return False
    with source.open_bytes() as stream, suppress(*archive.FAULTS):
        for _, member in archive.members(stream, source.path.stat().st_size):
            if suffix(member.name) in TEX_SUFFIXES or _is_packed_paper(member):
                return True
            if member.offset_data + member.size > _FARTHEST_LATEX:
                break
    return named_work(source.path.name) is not None


def _read_archive(source: Source) -> Iterator[Item]:
    """arXiv's bulk files hold one gzipped source, or one PDF, for each paper."""
    unpacked, is_bulk = archive.Unpacked(), False
    with source.open_bytes() as stream:
        try:
            for tar, member in archive.members(stream, source.path.stat().st_size):
                if _is_packed_paper(member):
                    is_bulk = True
                    yield from _packed_paper(tar, member)
                else:
                    unpacked.add(tar, member)
        except archive.FAULTS as error:
            unpacked.stop(error)
    if is_bulk:
        yield from unpacked.problems
    elif folders := _folders_of_papers(unpacked.files):
        yield from unpacked.problems
        for folder in folders:
            files = {name: text for name, text in unpacked.files.items() if name.startswith(folder + "/")}
            yield from _one_of_many(PaperSource(files).read(), folder)
    else:
        paper = unpacked.paper()
        if not paper.entries:
            raise InputError(paper.problems[0].cause)
        yield from paper_items(paper, source.name)


def _is_packed_paper(member: TarInfo) -> bool:
    folder, name = posixpath.split(member.name)
    # Outside a month's folder, a PDF with such a name is an attachment of the paper at hand.
    is_packed = name.endswith("gz") or (name.endswith(".pdf") and posixpath.basename(folder).isdigit())
    return member.isfile() and is_packed and named_work(name) is not None


def _packed_paper(tar: TarFile, member: TarInfo) -> Iterator[Item]:
    paper = archive.read_source_archive(archive.contents(tar, member))
    paper.problems = [Problem(f"{member.name}: {fault.cause}", fault.line, fault.text) for fault in paper.problems]
    return paper_items(paper, member.name)


def _one_of_many(paper: Paper, folder: str) -> Iterator[Item]:
    if not paper.entries:
        paper.problems.append(Problem(f"{folder}: the source has no bibliography"))
    return paper_items(paper, folder)


def _folders_of_papers(files: Mapping[str, str]) -> list[str]:
    """The outermost folders that have a main file, if there are several."""
    folders = {posixpath.dirname(name) for name, text in files.items() if suffix(name) != ".sty" and is_main(text)}
    outermost: list[str] = []
    for folder in sorted(folders, key=lambda folder: folder.split("/")):
        if not (outermost and folder.startswith(outermost[-1] + "/")):
            outermost.append(folder)
    return outermost if len(outermost) > 1 and "" not in folders else []


FILE = Format("latex", _is_latex, _read_file)
ARCHIVE = Format("latex-archive", _is_archive, _read_archive)
PAPER_FOLDER = Format("latex-folder", lambda source: bool(source.parts), _read_folder)
