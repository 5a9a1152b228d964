"""Rich Text Format."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from refpipe.errors import InputError
from refpipe.read import limits
from refpipe.read.formats.manuscript.text import BIBLIOGRAPHY_FIELD, LINE_BREAK, Flow, Manuscript, check_size
from refpipe.read.source import Source

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?"
    rb"|(?P<text>(?:\\'[\da-fA-F]{2}|[^\\{}]++)++)|\\(?P<symbol>.)|(?P<brace>[{}])",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\'(..)|[\r\n]")
_CHARACTERS = {
    "tab": " ", "line": LINE_BREAK, "emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“",
    "rdblquote": "”", "bullet": "•", "emspace": " ", "enspace": " ", "~": " ", "_": "-", "\\": "\\", "{": "{", "}": "}",
}  # fmt: skip
_NOT_TEXT = re.compile("fonttbl|colortbl|stylesheet|info|pict|object|(?:head|foot)er[lrf]?|annotation|xe|tc|nonshppict")
_CODE_PAGES = {
    77: "mac_roman", 128: "cp932", 129: "cp949", 134: "cp936", 136: "cp950", 161: "cp1253", 162: "cp1254",
    163: "cp1258", 177: "cp1255", 178: "cp1256", 186: "cp1257", 204: "cp1251", 222: "cp874", 238: "cp1250",
}  # fmt: skip


def is_rtf(source: Source) -> bool:
    return source.head_bytes[:100].lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{\\rtf")


def read(source: Source) -> Manuscript:
    with source.open_bytes() as stream:
        data = stream.read(limits.MANUSCRIPT_BYTES + 1)
    check_size(len(data))
    return _Reader(Manuscript()).read(data[data.find(b"{") :])


@dataclass
class _Group:
    """The settings that last to the closing brace."""

    flow: Flow
    captured: list[str] | None = None  # where the text goes, if it is a field's instruction or a list's label
    instruction: list[str] | None = None  # of the field that it is in
    is_skipped: bool = False
    is_deleted: bool = False
    is_hidden: bool = False
    is_bibliography: bool = False
    is_heading: bool = False
    font: int = 0
    stand_ins: int = 1  # how many characters follow a Unicode one, for programs that lack it


@dataclass
class _Reader:
    manuscript: Manuscript
    code_page: str = "cp1252"
    fonts: dict[int, str] = field(default_factory=dict)
    label: list[str] = field(default_factory=list)
    instructions: list[list[str]] = field(default_factory=list)
    to_skip: int = 0
    half: int = 0  # of a character beyond the first plane

    def read(self, data: bytes) -> Manuscript:
        groups, at, is_optional = [_Group(self.manuscript.body)], 0, False
        while token := _TOKEN.search(data, at):
            at, group = token.end(), groups[-1]
            word, number = (token["word"] or token["symbol"] or b"").decode("latin-1"), int(token["number"] or 1)
            if token["brace"] == b"{":
                groups.append(replace(group))
            elif token["brace"] and len(groups) > 1:
                groups.pop()
            elif word == "bin":
                at += max(number, 0)
            elif word:
                group.is_skipped |= is_optional and word not in ("fldinst", "footnote", "shpinst")
                self._control(word, number, group)
            elif token["text"] and not group.is_skipped:
                self._text(token["text"], group)
            is_optional, self.to_skip = word == "*", 0 if token["brace"] else self.to_skip
            if len(groups) > limits.NESTING_DEPTH:
                raise InputError(f"the document is nested deeper than the limit of {limits.NESTING_DEPTH} levels")
        if len(groups) > 1:
            self.manuscript.problems.append("the document is cut off")
        self.manuscript.body.end(_joined(self.label))
        self.manuscript.fields += map(_joined, self.instructions)
        return self.manuscript

    def _control(self, word: str, number: int, group: _Group) -> None:
        match word:
            case "f":
                group.font = number
            case "fcharset" if number in _CODE_PAGES:
                self.fonts[group.font] = _CODE_PAGES[number]
            case _ if group.is_skipped:
                pass
            case "ansicpg":
                with suppress(LookupError):
                    self.code_page = codecs.lookup(f"cp{number}").name
            case "u":
                self._unicode(number & 0xFFFF, group)
            case "uc":
                group.stand_ins = max(number, 0)
            case "deleted" | "mvfmf":
                group.is_deleted = bool(number)
            case "v":
                group.is_hidden = bool(number)
            case "plain":
                group.is_deleted = group.is_hidden = False
            case "pard" | "outlinelevel":
                group.is_heading = word != "pard" and number < 9
            case "par" | "cell" | "sect" | "\n" | "\r" if group.captured is None and not group.is_deleted:
                is_body = group.flow is self.manuscript.body
                group.flow.end(_joined(self.label) if is_body else None, group.is_heading)
                self.label = [] if is_body else self.label
            case "listtext" | "pntext":
                group.captured = self.label = []
            case "footnote":
                group.is_skipped = group.is_deleted
                group.flow, group.is_bibliography = Flow() if group.is_deleted else self.manuscript.new_note(), False
            case "field":
                group.instruction = []
                self.instructions.append(group.instruction)
            case "fldinst":
                group.captured = [] if group.instruction is None else group.instruction
            case "fldrslt":
                instruction = _joined(group.instruction or [])
                group.is_bibliography |= BIBLIOGRAPHY_FIELD.search(instruction) is not None
                group.flow.link_by_field(instruction)
            case _ if word in _CHARACTERS:
                self._add(_CHARACTERS[word], group)
            case _:
                group.is_skipped = word == "sp" or _NOT_TEXT.fullmatch(word) is not None

    def _text(self, text: bytes, group: _Group) -> None:
        plain = _ESCAPE.sub(lambda found: bytes.fromhex(found[1].decode()) if found[1] else b"", text)
        plain, self.to_skip = plain[self.to_skip :], max(self.to_skip - len(plain), 0)
        self._add(plain.decode(self.fonts.get(group.font, self.code_page), "replace"), group)

    def _unicode(self, code: int, group: _Group) -> None:
        units = [self.half, code] if self.half else [code]
        self.half, self.to_skip = code if 0xD800 <= code < 0xDC00 else 0, group.stand_ins
        self._add(b"".join(unit.to_bytes(2) for unit in units).decode("utf-16-be", "ignore"), group)

    def _add(self, text: str, group: _Group) -> None:
        if group.captured is not None and not group.is_deleted:
            group.captured.append(text)
        elif not group.is_deleted and not group.is_hidden:
            group.flow.add(text, group.is_bibliography)


def _joined(pieces: list[str]) -> str:
    return "".join(pieces).strip()
