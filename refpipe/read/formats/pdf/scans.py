"""Pages without text, read by Tesseract."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from statistics import median

from lxml import etree

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.formats.pdf.lines import Line, Span

_LINE_TITLE = re.compile(r"bbox (\d+) \d+ (\d+) (\d+); baseline (\S+) (\S+); x_size ([\d.]+)")
_MISREAD_LABEL = re.compile(r"^[\[{(|1](\d{1,3})[\]}|] ")
_SIGNS = re.compile(r"[^\w .,()-]")
_FONT = "GlyphLessFont"  # as in the PDFs that Tesseract makes
_MOST_LANGUAGES = 3  # each slows Tesseract down


def has_tesseract() -> bool:
    return shutil.which("tesseract") is not None


def lacks_text(spans: list[Span]) -> bool:
    """A scan may have a stamp, and a font without a table of its characters gives signs in place of letters."""
    if len(spans) < 6:
        return sum(len(span[0]) for span in spans) < 200
    sample = "".join(span[0][:40] for span in spans[:: len(spans) // 6])
    return len(_SIGNS.sub("", sample)) < 0.6 * len(sample)


def recognised(picture: bytes, dots_per_point: float) -> list[Span]:
    page = _tesseract("stdin", "stdout", "--dpi", str(round(72 * dots_per_point)), *_languages(), "hocr", data=picture)
    root = etree.fromstring(page, etree.XMLParser(recover=True, resolve_entities=False))
    lines = [
        (text, [float(number) for number in title.groups()])
        for element in root.iter("{*}span")
        if (title := _LINE_TITLE.match(element.get("title", "")))
        and (text := " ".join("".join(element.itertext()).split()))
    ]
    if not lines:
        return []
    # The page may lie askew.
    slope = median(measures[3] for _, measures in lines)
    spans = []
    for text, (left, right, bottom, _, rise, size) in lines:
        y = bottom + rise - slope * left
        left, right, y, size = (dots / dots_per_point for dots in (left + slope * y, right + slope * y, y, size))
        spans.append((text, left, right, y, size, _FONT))
    return spans


def mend_recognised(pages: Sequence[list[Line]]) -> None:
    """In recognised text, also that of an older scan, a line's size varies with the letters that it happens to have."""
    sizes = [[line.size for line in page[:40] if len(line.text) > 30] for page in pages[-8:]]
    changes = [abs(one - other) > 0.01 for page in sizes for one, other in pairwise(page)]
    if any(line.font.endswith(_FONT) for page in pages for line in page[:3]) or sum(changes) > 0.6 * len(changes) > 20:
        usual = median(line.size for page in pages for line in page)
        for line in (line for page in pages for line in page):
            line.size = usual if 0.62 < line.size / usual < 1.35 else line.size
            line.text = _MISREAD_LABEL.sub(r"[\1] ", line.text)


@cache
def _languages() -> tuple[str, ...]:
    installed = [name for name in _tesseract("--list-langs").decode(errors="replace").splitlines()[1:] if name != "osd"]
    return ("-l", "+".join(installed)) if 0 < len(installed) <= _MOST_LANGUAGES else ()


def _tesseract(*arguments: str, data: bytes = b"") -> bytes:
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=data,
            capture_output=True,
            timeout=limits.PDF_SECONDS,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"Tesseract took longer for a page than the limit of {limits.PDF_SECONDS} s") from None
    if done.returncode or not done.stdout:
        raise InputError(f"Tesseract failed: {' '.join(done.stderr.decode(errors='replace').split())[:200]}")
    return done.stdout
