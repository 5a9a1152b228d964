"""The part of a LaTeX file that TeX would typeset, and the macros that it defines."""

import re
from typing import NamedTuple

from refpipe.text.controls import without_controls
from refpipe.text.latex_syntax import CONTROL_WORD, Macro, group_end, protect_addresses, tree, without_comments

LONGEST_DEFINITION = 2_000

_UNREAD = re.compile(
    r"\\begin\s?\{(comment|verbatim\*?|lstlisting|minted)\}.*?(?:\\end\s?\{\1\}|\Z)"
    r"|\\verb\*?([|+!\"'=/])[^\n]{0,200}?\2|^[ \t]*\\end\s?\{document\}.*",
    re.DOTALL | re.MULTILINE,
)
_CONDITIONAL = re.compile(
    r"\\(?:newif|let)\s*\\[a-zA-Z@]+(?:\s*=?\s*\\if[a-z]+)?|\\(if[a-zA-Z@]*|else|fi)(?![a-zA-Z@])"
)
_NO_CONDITIONALS = ("iff", "ifthenelse")
_DEFINITION = re.compile(
    r"\\(?:(?P<verb>new|renew|provide|DeclareRobust)[cC]ommand\*?\s*\{?\s*"
    rf"(?P<command>{CONTROL_WORD})\s*(?:\}}\s*)?(?:\[(?P<arity>\d)\]\s*)?(?:\[(?P<default>[^\]\n]{{0,80}})\]\s*)?(?=\{{)"
    rf"|[gex]?def\s*(?P<name>{CONTROL_WORD})(?P<parameters>[^{{}}a-zA-Z@][^{{}}\n]{{0,60}}+\s?)?(?=\{{)"
    rf"|let\s*(?P<alias>{CONTROL_WORD})\s?=?\s?(?P<meaning>{CONTROL_WORD}))"
)
_ENTRY = re.compile(r"\n[ \t]*\\bibitem\s*(?:\[[^\]#\n]{0,300}\]\s*)?\{[^{}#\\]+\}")
_PLAIN_PARAMETERS = re.compile(r"(?:#\d)*")
_PROGRAMMING = re.compile(r"@|\\(?:if(?!mmode)|csname|catcode|[gex]?def|let|futurelet|advance|the)")
# The AAS's classes set their journals' names in this wrapper.
_JOURNAL_FONT = re.compile(r"\\(?:ref@jnl|jnl@style|aaref@jnl)")


class LiveText(NamedTuple):
    text: str  # with the file's line numbers
    macros: dict[str, Macro]


def live_text(source: str) -> LiveText:
    text = _UNREAD.sub(lambda found: _blanked(found[0]), without_comments(without_controls(source)))
    return _without_definitions(_without_false_branches(text) if "\\iffalse" in text else text)


def _blanked(text: str) -> str:
    return "%\n" * text.count("\n")


def _without_false_branches(text: str) -> str:
    kept, start, depth = [], 0, 0
    for found in _CONDITIONAL.finditer(text):
        word = found[1]
        if not depth:
            if word == "iffalse":
                kept.append(text[start : found.start()])
                start, depth = found.start(), 1
        elif word == "fi" or (word == "else" and depth == 1):
            depth -= 1
            if not depth:
                kept.append(_blanked(text[start : found.end()]))
                start = found.end()
        elif word and word != "else" and word not in _NO_CONDITIONALS:
            depth += 1
    return "".join([*kept, text[start:]])


def _without_definitions(text: str) -> LiveText:
    kept, start, longest = [], 0, LONGEST_DEFINITION
    macros: dict[str, Macro] = {}
    for found in _DEFINITION.finditer(text):
        if found.start() < start:
            continue
        end = found.end() if found["alias"] else group_end(text, found.end(), found.end() + longest)
        if end is None:
            longest = max(longest - 5, 50)  # so that a file of unclosed definitions is not scanned over and over
            continue
        if _ENTRY.search(text, found.start(), end):  # a stray brace in a later entry seems to close it
            continue
        kept += [text[start : found.start()], _blanked(text[found.start() : end])]
        start = end
        name = (found["command"] or found["name"] or found["alias"])[1:]
        macro = _simple_macro(found, found["meaning"] or text[found.end() + 1 : end - 1])
        if macro and not (found["verb"] == "provide" and name in macros):
            macros[name] = macro
    return LiveText("".join([*kept, text[start:]]), macros)


def _simple_macro(head: re.Match[str], body: str) -> Macro | None:
    """A macro that only stands for other text. One that programs TeX is left undefined."""
    parameters, body = "".join((head["parameters"] or "").split()), _JOURNAL_FONT.sub("", body)
    if _PROGRAMMING.search(body) or not _PLAIN_PARAMETERS.fullmatch(parameters):
        return None
    default = None if head["default"] is None else tree(head["default"])
    nodes = tree(protect_addresses(re.sub(r"(?<!\\)%\n\s*", "", body)))
    return Macro(nodes, int(head["arity"] or len(parameters) // 2), default)
