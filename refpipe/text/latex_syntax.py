"""LaTeX source as a tree: a group is a list, and anything else a string. Nothing is executed."""

import re
from typing import NamedTuple, TypeAlias

Node: TypeAlias = "str | list[Node]"

DEEPEST_GROUP = 50
CONTROL_WORD = r"\\[a-zA-Z@]+"

_TOKEN = re.compile(rf"{CONTROL_WORD}\s*|\\.|#\d|[^\\{{}}\[\]$^_#]+|.", re.DOTALL)
_ADDRESS = (
    r"\\(?:url|href|Eprint|path|nolinkurl|burl|doi|dodoi|doiurl)\s?\s?\{[^{}\n]{0,2000}\}"
    r"|(?:https?|ftp)://(?:[^\s%{}~\\]|%[0-9A-Fa-f]{2}|(?<=/)~|\\[_%&#])*"
)
_COMMENT = re.compile(rf"({_ADDRESS}|\\verb [^\n]*|\\.)|(%)[^\n]*")
_LITERAL = re.compile(rf"{_ADDRESS}|10\.\d{{4,9}}/[^\s{{}}~%]*")
# Within an address these characters mean themselves, so they travel as noncharacters until the text is finished.
_SPECIAL, _STAND_INS = "%~-_#$^'", "\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4\ufdd5\ufdd6\ufdd7"
_HIDE, _SHOW = str.maketrans(_SPECIAL, _STAND_INS), str.maketrans(_STAND_INS, _SPECIAL)
_ESCAPE = re.compile(r"\\(?=[%~_#$])")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)


class Macro(NamedTuple):
    body: list[Node]
    arity: int = 0
    default: list[Node] | None = None  # of the first argument, if that is optional


def without_comments(source: str) -> str:
    """Empties each comment. Its % stays, since it joins two lines, and so do the line numbers."""
    return _COMMENT.sub(r"\1\2", source) if "%" in source else source


def protect_addresses(source: str) -> str:
    return _LITERAL.sub(lambda found: _ESCAPE.sub("", found[0]).translate(_HIDE), source)


def restore_addresses(text: str) -> str:
    return text if text.isascii() else text.translate(_SHOW)


def tree(source: str) -> list[Node]:
    """A stray } is dropped, an open group ends with the text, and groups that lie too deep are flattened."""
    root: list[Node] = []
    outer: list[list[Node]] = []
    group, flattened = root, 0
    for token in _TOKEN.findall(source):
        if token == "{":
            if len(outer) < DEEPEST_GROUP:
                outer.append(group)
                group.append(group := [])
            else:
                flattened += 1
        elif token != "}":
            group.append(token)
        elif flattened:
            flattened -= 1
        elif outer:
            group = outer.pop()
    return root


def group_end(source: str, start: int, stop: int) -> int | None:
    """The place after the } that closes the { at `start`, if it comes before `stop`."""
    depth = 0
    for found in _BRACE.finditer(source, start, stop):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return found.end()
    return None


def open_braces(source: str) -> int:
    """How many more { there are than }."""
    braces = _BRACE.findall(source)
    return braces.count("{") - braces.count("}")


def take_argument(ahead: list[Node]) -> list[Node]:
    """Takes a group or one character. Here and below, `ahead` holds what is still to be read, last node first."""
    while ahead:
        node = ahead.pop()
        if isinstance(node, list):
            return node
        if node[0] in "\\#":
            return [node]
        if text := node.lstrip():
            if text[1:]:
                ahead.append(text[1:])
            return [text[0]]
    return []


def take_option(ahead: list[Node]) -> list[Node] | None:
    """Takes [an optional argument], if one comes next."""
    start = len(ahead) - 1 - _is_space(ahead)
    if start < 0 or ahead[start] != "[":
        return None
    for end in range(start - 1, max(start - 500, -1), -1):
        if ahead[end] == "]":
            option = ahead[end + 1 : start][::-1]
            del ahead[end:]
            return option
    return None


def take_group(ahead: list[Node]) -> list[Node] | None:
    """Takes {a group}, if one comes next."""
    place = len(ahead) - 1 - _is_space(ahead)
    return take_argument(ahead) if place >= 0 and isinstance(ahead[place], list) else None


def _is_space(ahead: list[Node]) -> bool:
    return bool(ahead) and isinstance(ahead[-1], str) and ahead[-1].isspace()
