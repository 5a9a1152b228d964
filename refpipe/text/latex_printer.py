"""Prints a tree of LaTeX as plain text, and notes what its markup names."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from refpipe.text.identifiers import clean_arxiv_id, clean_doi
from refpipe.text.latex_commands import ACCENTS, JOURNALS, SAME_AUTHORS, TEMPLATES, TEXTS, symbols
from refpipe.text.latex_syntax import Macro, Node, restore_addresses, take_argument, take_group, take_option

DEEPEST_EXPANSION = 100
# A link's target, which LaTeX would not print, is set between these until it is given its place.
TARGET_START, TARGET_END = "\ufde0", "\ufde1"

_LIGATURES = (("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("~", " "))
_LENGTH = r"-?[\d.]+(?: ?(?:em|ex|pt|mm|cm|in|mu|fil+)\b)?"
_DIMENSION = re.compile(rf"(?:=?\s*{_LENGTH})?(?:\s*(?:to|plus|minus|height|depth|width)\s*{_LENGTH})*\s?")
# Commands that are followed by a number, and what they print.
_DIMENSIONED = {"hskip": " ", "vskip": " ", "vrule": SAME_AUTHORS} | dict.fromkeys(
    ("kern", "penalty", "spacefactor", "hbox", "looseness", "delimiter"), ""
)
_GLUED_DOI = re.compile(r"(?<=[\d.])(?=doi:10\.)")
_DOTLESS = {"ı": "i", "ȷ": "j"}


class RunawayMacroError(Exception):
    """A macro that calls itself, or grows without bound."""


class Printer:
    """`marked` gathers (name, text) for each stretch that the markup names, inner ones first."""

    def __init__(self, macros: Mapping[str, Macro], size: int) -> None:
        self.macros = macros
        self.marked: list[tuple[str, str]] = []
        self.allowance = 20_000 + 20 * size
        self.depth = 0
        self.in_maths = False

    def text(self, nodes: list[Node]) -> str:
        self.depth += 1
        if self.depth > 2 * DEEPEST_EXPANSION:
            raise RunawayMacroError
        ahead, printed = nodes[::-1], []
        while ahead:
            node = ahead.pop()
            if isinstance(node, list):
                printed.append(self.text(node))
            elif node[0] == "\\":
                printed.append(self._command(node, ahead))
            elif node == "$":
                self.in_maths = not self.in_maths
            elif not (self.in_maths and node in "^_"):
                printed.append(node)
        self.depth -= 1
        return "".join(printed)

    def argument(self, ahead: list[Node]) -> str:
        return self.text(take_argument(ahead))

    def _command(self, token: str, ahead: list[Node]) -> str:
        name = token[1:].rstrip() or " "
        if handler := _HANDLERS.get(name):
            return handler(self, name, ahead)
        # TeX drops the space after a command, but '\apj 398' is meant as two words.
        space = " " if token[-1].isspace() else ""
        if macro := TEMPLATES.get(name):
            self._expand(macro, ahead)
            return ""
        if name in TEXTS and not (name in self.macros and TEXTS[name].isalpha()):
            return JOURNALS["aap"] if name == "aa" and str(ahead[-1:]).startswith("[', ") else TEXTS[name]
        if macro := self.macros.get(name):
            if space and not macro.arity:
                ahead.append(space)
            self._expand(macro, ahead)
            return ""
        if name in ACCENTS:
            return _accented(name, self.argument(ahead))
        if name in JOURNALS:
            return JOURNALS[name] + space
        if name in symbols():
            return symbols()[name] + ("" if self.in_maths or name.startswith("text") or len(name) < 3 else space)
        return self._unknown(name, space, ahead)

    def _unknown(self, name: str, space: str, ahead: list[Node]) -> str:
        """With one argument it is taken for a font. Otherwise its name may be a journal's, as in \\PRD{61}{45}."""
        arguments = []
        while ahead and isinstance(ahead[-1], list):
            arguments.append(self.argument(ahead))
        if "@" in name or name.startswith(("mcite", "if")):
            return " ".join(arguments)
        if not any(arguments):
            return name + space
        return " ".join([name, *arguments] if arguments[1:] and arguments[0][-1:].isdigit() else arguments)

    def _expand(self, macro: Macro, ahead: list[Node]) -> None:
        if macro.arity and ahead and ahead[-1] == "*":
            ahead.pop()
        arguments = []
        if macro.default is not None:
            option = take_option(ahead)
            arguments.append(macro.default if option is None else option)
        arguments += [take_argument(ahead) for _ in range(macro.arity - len(arguments))]
        ahead.extend(reversed(self._filled(macro.body, arguments)))

    def _filled(self, body: list[Node], arguments: list[list[Node]]) -> list[Node]:
        filled: list[Node] = []
        for node in body:
            if isinstance(node, list):
                filled.append(self._filled(node, arguments))
            elif node[0] == "#" and "1" <= node[1:] <= str(len(arguments)):
                # A copy, so that an argument that is used twice is paid for twice.
                filled += self._filled(arguments[int(node[1]) - 1], [])
            else:
                filled.append(node)
            self.allowance -= 1 if isinstance(node, list) else len(node)
        if self.allowance < 0:
            raise RunawayMacroError
        return filled

    def _named(self, _: str, ahead: list[Node]) -> str:
        name = self.argument(ahead).strip()
        return self._mark(name, self.argument(ahead))

    def _field_of_names(self, _: str, ahead: list[Node]) -> str:
        self.marked.append(("role", self.argument(ahead).strip()))
        return self.argument(ahead)

    def _name_part(self, name: str, ahead: list[Node]) -> str:
        return self._mark("family" if name == "bibnamefont" else "given", self.argument(ahead))

    def _mark(self, name: str, text: str) -> str:
        self.marked.append((name, text))
        return text

    def _link(self, _: str, ahead: list[Node]) -> str:
        take_option(ahead)
        target = self.argument(ahead)
        return self.argument(ahead) + TARGET_START + target + TARGET_END

    def _address(self, _: str, ahead: list[Node]) -> str:
        return "".join(self.text(take_group(ahead) or []).split())

    def _doi(self, _: str, ahead: list[Node]) -> str:
        shown, group = take_option(ahead), take_group(ahead)
        value = self.text(group or [])
        doi = clean_doi(restore_addresses(value))
        if shown:
            return self.text(shown) + (f"{TARGET_START}doi:{value}{TARGET_END}" if doi else "")
        return " " + self._mark("doi", value) if "doi" in value.lower() else " doi:" + self._mark("doi", value)

    def _eprint(self, _: str, ahead: list[Node]) -> str:
        archive, value = self.text(take_option(ahead) or []), self.text(take_group(ahead) or [])
        if archive.lower() in ("", "arxiv") and clean_arxiv_id(value):
            return self._mark("eprint", value if "arxiv" in value.lower() else f"arXiv:{value}")
        return f"{archive}:{value}" if archive else value

    def _dimension(self, name: str, ahead: list[Node]) -> str:
        if ahead and isinstance(ahead[-1], str) and (size := _DIMENSION.match(ahead[-1][:80])):
            rest = str(ahead.pop())[size.end() :]
            ahead.extend([rest] if rest else [])
        return _DIMENSIONED[name]

    def _definition(self, name: str, ahead: list[Node]) -> str:
        """Definitions are gathered beforehand, and print nothing."""
        if ahead and ahead[-1] == "*":
            ahead.pop()
        take_argument(ahead)
        if name == "let":
            take_argument(ahead)
        else:
            while ahead and not isinstance(ahead.pop(), list):
                pass
        return ""


_HANDLERS: dict[str, Callable[[Printer, str, list[Node]], str]] = {
    "bibinfo": Printer._named,
    "bibfield": Printer._field_of_names,
    "href": Printer._link,
    "url": Printer._address,
    "eprint": Printer._eprint,
    **dict.fromkeys(("bibnamefont", "bibfnamefont"), Printer._name_part),
    **dict.fromkeys(("doi", "mn@doi"), Printer._doi),
    **dict.fromkeys(_DIMENSIONED, Printer._dimension),
    **dict.fromkeys(("def", "let", "newcommand", "renewcommand", "providecommand"), Printer._definition),
}


def _accented(accent: str, letters: str) -> str:
    if not letters:
        return accent if accent in "~^" else ""
    return _DOTLESS.get(letters[0], letters[0]) + ACCENTS[accent] + letters[1:]


def finished(printed: str) -> str:
    """Ligatures made, accents composed and spaces tidied."""
    for typed, sign in _LIGATURES:
        printed = printed.replace(typed, sign)
    printed = _GLUED_DOI.sub(" ", printed) if "doi:" in printed else printed
    text = " ".join(printed.split()).replace(" ,", ",").replace("(),", ",").replace(SAME_AUTHORS * 2, SAME_AUTHORS)
    return text if text.isascii() else unicodedata.normalize("NFC", restore_addresses(text))
