"""PDFium, run as a program of its own, so that a file that hangs or crashes it costs that file alone.

It answers pickled requests on its standard input. It imports nothing of refpipe, and so starts in a moment.
"""

import contextlib
import ctypes
import faulthandler
import gc
import math
import os
import pickle
import re
import signal
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

# Its text, left and right end, baseline from the top, size and font.
Span = tuple[str, float, float, float, float, str]
_Box = tuple[float, float, float, float]  # left, right, top and bottom

# PDFium gives U+FFFE for a hyphen at a line's end, and then no line break.
_LINE = re.compile(r"[^\s\ufffe](?:[^\r\n\ufffe]*[^\s\ufffe])?\ufffe?")
_LONG_LINE = re.compile(r"\n[^\n\ufffe]{70}")
_FIRST_NUMBER = re.compile(r"(\d{1,5})(?:\s+(?=\S)|(?=[^\d\s.,)]))")
_LAST_NUMBER = re.compile(r"(?<=\S) +(\d{1,4})$")
_MARKS = dict(
    zip("´`¨ˆ˜¯˘˙˚˝ˇ¸˛", map(chr, (769, 768, 776, 770, 771, 772, 774, 775, 778, 779, 780, 807, 808)), strict=True)
)
_ACCENT = re.compile(f"[{''.join(_MARKS)}]")
_SPACES = re.compile(f"(?<![ {''.join(_MARKS)}]) ++(?![{''.join(_MARKS)}])")
_UNPRINTABLE = re.compile("[\\x00-\\x09\\x0b-\\x1f\\x7f-\\x9f\\u200b-\\u200f\\ufeff\\ufffe\\uffff]")
_IN_PLACE_OF_CONTROLS = {"\t": " ", "\x15": "–", "\x16": "—", "\x10": "“", "\x11": "”"} | dict(
    zip("\x0b\x0c\x0e\x0f\x1b\x1c\x1d\x1e\x1f", ("ff", "fi", "ffi", "ffl", "ff", "fi", "fl", "ffi", "ffl"), strict=True)
)
_MOST_CHARACTERS = 100_000  # of a page. More are a map or a plot.
_FARTHEST = 200_000  # points
_MOST_PIXELS = 40_000_000
_DOTS_PER_POINT = 300 / 72


def _unchecked(function: Any, result: type = ctypes.c_int) -> Any:
    """The same C function without ctypes' conversion of arguments, which takes longer than the call."""
    copy = ctypes.CFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    copy.argtypes = None  # type: ignore[assignment]
    return copy


_get_box, _get_origin = _unchecked(raw.FPDFText_GetLooseCharBox), _unchecked(raw.FPDFText_GetCharOrigin)
_get_matrix, _get_font = _unchecked(raw.FPDFText_GetMatrix), _unchecked(raw.FPDFText_GetFontInfo)
_get_code = _unchecked(raw.FPDFText_GetUnicode)
_get_size, _get_rect = _unchecked(raw.FPDFText_GetFontSize, ctypes.c_double), _unchecked(raw.FPDFText_GetRect)


def _printable(text: str) -> str:
    """Characters beyond the first plane come in halves, and TeX's older fonts have ligatures in place of controls."""
    text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "ignore")
    return _UNPRINTABLE.sub(lambda found: _IN_PLACE_OF_CONTROLS.get(found[0], ""), text)


class _Text:
    """A page's characters, measured as if most of them ran from left to right."""

    def __init__(self, page: pdfium.PdfTextPage) -> None:
        self.page = page.raw
        count = max(0, min(page.count_chars(), _MOST_CHARACTERS))
        self.text = page.get_text_range(0, count, errors="surrogatepass") if count else ""
        if len(self.text) != count:
            codes = map(_get_code, repeat(self.page), range(count))
            self.text = "".join([chr(code) if 0 <= code < 0x110000 else " " for code in codes]).replace(
                "\x02", "\ufffe"
            )
        self._floats, self._name = (ctypes.c_float * 6)(), ctypes.create_string_buffer(128)
        self._doubles = [ctypes.c_double() for _ in range(4)]
        self._pointers = [ctypes.byref(number) for number in self._doubles]
        self._name_size = ctypes.c_ulong(len(self._name))
        turns = Counter(self._type(at)[1] for at in range(0, count, count // 9 + 1) if self.text[at] > " ")
        self.turns = max(turns.most_common(1)[0][0], 0) if turns else 0
        sample = (self.text.find(" ", at) for at in range(0, count, count // 10 + 1))
        self._has_false_spaces = self.text.count(" ") > 0.2 * count and sum(map(self._is_false_space, sample)) > 1

    def spans(self) -> Iterator[Span | None]:
        gutters, text = self._gutters(), self.text
        for line in _LINE.finditer(text):
            start, end = line.span()
            first, last = self._box(start), self._box(end - 1)
            # PDFium may run the lines of two columns together, even if their baselines differ.
            jumps = abs(last[3] - first[3]) > 0.6 * (first[2] - first[3]) or last[1] - first[0] < 2 * (end - start)
            if gutters or (jumps and end - start >= 20):
                for piece in self._parted(start, end, gutters):
                    yield from self._numbers_apart(*piece)
            elif text[start].isdigit() or text[end - 1].isdigit():
                yield from self._numbers_apart(start, end)
            else:
                yield self._span(start, end, first, last)

    def _parted(self, start: int, end: int, gutters: list[float]) -> Iterator[tuple[int, int]]:
        for space in _SPACES.finditer(self.text, start, end):
            _, right, top, bottom = self._box(space.start() - 1)
            left, _, next_top, next_bottom = self._box(space.end())
            height = max(top - bottom, next_top - next_bottom, 5)
            is_apart = not -3 * height < left - right < 4 * height or abs(next_bottom - bottom) > 0.8 * height
            if is_apart or (left - right > 7 and any(right < gutter < left for gutter in gutters)):
                yield start, space.start()
                start = space.end()
        yield start, end

    def _numbers_apart(self, start: int, end: int) -> Iterator[Span | None]:
        """A number at either end may be a label, a footnote's mark or a line's number."""
        text, cuts = self.text, [start, end]
        while len(cuts) < 6 and (first := _FIRST_NUMBER.match(text, cuts[-2], end)):
            cuts[-1:-1] = [first.end(1), first.end()]
        if text[end - 1].isdigit() and (last := _LAST_NUMBER.search(text, max(cuts[-2], end - 8), end)):
            gap = self._box(last.start(1))[0] - self._box(last.start() - 1)[1]
            cuts[-1:-1] = [last.start(), last.start(1)] if gap > self._type(end - 1)[0] else []
        for start, end in zip(cuts[::2], cuts[1::2], strict=True):
            yield self._span(start, end, self._box(start), self._box(end - 1))

    def _span(self, start: int, end: int, first: _Box, last: _Box) -> Span | None:
        text = self.text[start:end]
        is_even = abs(first[2] - first[3] - last[2] + last[3]) < 0.1
        middle = start if is_even else start + text.rfind(" ", 0, len(text) // 2) + 1
        size, turns = self._type(middle)
        if turns != self.turns:
            return None
        # Either place may be in a superscript, or in small capitals.
        if not is_even and abs((first_size := self._type(start)[0]) - size) > 0.1:
            sizes = sorted([(size, middle), (first_size, start), (self._type(end - 1)[0], end - 1)])
            size, middle = sizes[1] if sizes[2][0] > 1.5 * sizes[1][0] else sizes[2]
        _get_origin(self.page, middle, self._pointers[0], self._pointers[1])
        x, y = self._doubles[0].value, self._doubles[1].value
        _get_font(self.page, start, self._name, self._name_size, None)
        font = self._name.value.decode("latin-1")
        if self._has_false_spaces:
            text = "".join(self.text[at] for at in range(start, end) if not self._is_false_space(at))
            text = text.replace("\ufffe", "-")
        elif not text.isascii() or "`" in text:
            text = self._with_accents(start, text).replace("\ufffe", "-").replace("［", "[").replace("］", "]")
        if not text.isprintable() and not (text := _printable(text).strip()):
            return None
        left, right = first[0], last[1]
        if right - left < 0.2 * size * len(text) and len(text) > 1:
            edges = [self._box(at) for at in range(start, end, len(text) // 12 + 1) if self.text[at] != " "]
            left, right = min(left, *(edge[0] for edge in edges)), max(right, *(edge[1] for edge in edges))
        if not (size > 0.01 and abs(left) + abs(right) + abs(x) + abs(y) + size < _FARTHEST):  # false for NaN too
            return None
        return text, left, right, (-y, x, y, -x)[turns], size, font

    def _type(self, at: int) -> tuple[float, int]:
        """The character's size, and by how many right angles it is turned; -1 for a slant, as in a watermark."""
        _get_matrix(self.page, at, self._floats)
        a, b, c, d = self._floats[:4]
        size = _get_size(self.page, at)
        if not b or math.isnan(a + b):
            return abs(size * d), 0 if a * size >= 0 else 2
        angle = math.atan2(b, a) / (math.pi / 2)
        return abs(size) * math.hypot(c, d), round(angle) % 4 if abs(angle - round(angle)) < 0.1 else -1

    def _box(self, at: int) -> _Box:
        _get_box(self.page, at, self._floats)
        left, top, right, bottom = self._floats[:4]
        if not self.turns:
            return left, right, top, bottom
        return ((bottom, top, -left, -right), (-right, -left, -bottom, -top), (-top, -bottom, right, left))[
            self.turns - 1
        ]

    def _is_false_space(self, at: int) -> bool:
        """Some programs leave a space without width wherever a word may be broken."""
        if at < 1 or self.text[at] != " " or not self.text[at + 1 : at + 2].strip() or self.text[at - 1] == "f":
            return False
        return abs(self._box(at + 1)[0] - self._box(at - 1)[1]) < 0.08 * self._type(at + 1)[0]

    def _gutters(self) -> list[float]:
        """Where a column begins, on a page that is drawn row by row across its columns."""
        if self.turns or not _LONG_LINE.search(self.text):
            return []
        starts: Counter[int] = Counter()
        left, _, right, bottom = self._doubles
        row_start = row_end = low = 0.0
        for at in range(raw.FPDFText_CountRects(self.page, 0, len(self.text))):
            _get_rect(self.page, at, *self._pointers)
            x = left.value
            if x < row_end - 20 or abs(bottom.value - low) > 6:
                row_start, low = x, bottom.value
            elif x - row_end > 8 and row_end - row_start > 100:
                starts[round(x / 2)] += 1
            row_end = right.value
        return [2.0 * x - 3 for x, count in sorted(starts.most_common(8)) if count + starts[x + 1] >= 4]

    def _with_accents(self, start: int, text: str) -> str:
        """TeX draws an accent apart from its letter, and PDFium may list it words away."""
        if not _ACCENT.search(text):
            return text
        letters = list(text)
        for accent in _ACCENT.finditer(text):
            at = accent.start()
            middle = sum(self._box(start + at)[:2]) / 2
            for other in (at + 1, at + 2, *range(at - 1, max(at - 200, -1), -1)):
                if text[other : other + 1].isalpha() and text[other] not in _MARKS:
                    left, right = self._box(start + other)[:2]
                    if abs((left + right) / 2 - middle) < 0.4 * (right - left):
                        letters[other] = unicodedata.normalize(
                            "NFC", letters[other].replace("ı", "i") + _MARKS[text[at]]
                        )
                        letters[at] = ""
                        self._close_up(start, letters, at)
                        break
        return "".join(letters)

    def _close_up(self, start: int, letters: list[str], at: int) -> None:
        """Drops the spaces that PDFium put around an accent within a word."""
        before = at - 1 - (at > 0 and letters[at - 1] == " ")
        after = at + 1 + (letters[at + 1 : at + 2] == [" "])
        if before >= 0 and after < len(letters):
            gap = self._box(start + after)[0] - self._box(start + before)[1]
            if gap < 0.12 * self._type(start + after)[0]:
                letters[before + 1 : after] = [""] * (after - before - 1)


class _Document:
    pdf: pdfium.PdfDocument | None = None

    def open(self, data: bytes, most_pages: int, most_spans: int) -> dict[str, Any]:
        """A page is None if it cannot be read. Those past a limit are missing."""
        if self.pdf is not None:
            self.pdf.close()
        try:
            self.pdf = pdf = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            self.pdf = None
            return {"is_locked": error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)}
        found: dict[str, Any] = {"count": len(pdf), "metadata": {}, "pages": [], "drawn": [], "first_text": ""}
        for name in ("Title", "Author", "Subject", "doi", "DOI"):
            with contextlib.suppress(UnicodeError):
                found["metadata"][name] = pdf.get_metadata_value(name)
        for number in range(len(pdf) if len(pdf) <= most_pages else 0):
            try:
                with contextlib.closing(pdf[number]) as page, contextlib.closing(page.get_textpage()) as text_page:
                    text = _Text(text_page)
                    spans = list(filter(None, text.spans()))
                    found["drawn"] += [number] if raw.FPDFPage_CountObjects(page) else []
            except pdfium.PdfiumError:
                found["pages"].append(None)
                continue
            if (most_spans := most_spans - len(spans)) < 0:
                break
            found["pages"].append(spans)
            found["first_text"] = found["first_text"] if number else _printable(text.text)
        return found

    def picture(self, number: int) -> tuple[bytes, float]:
        """The page as a PGM file, and its dots per point."""
        assert self.pdf is not None
        with contextlib.closing(self.pdf[number]) as page:
            scale = min(_DOTS_PER_POINT, math.sqrt(_MOST_PIXELS / max(1.0, math.prod(page.get_size()))))
            bitmap = page.render(scale, grayscale=True)
            return b"P5 %d %d 255\n" % (bitmap.stride, bitmap.height) + bytes(bitmap.buffer), scale


def _serve(most_bytes: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which then closes the pipe
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    gc.set_threshold(200_000)
    document, answers = _Document(), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        seconds, method, arguments = pickle.load(sys.stdin.buffer)
        # This watchdog needs no help from the interpreter, and works when the parent is gone.
        faulthandler.dump_traceback_later(seconds, exit=True)
        pickle.dump(getattr(document, method)(*arguments), answers)
        answers.flush()
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
