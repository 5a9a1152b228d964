"""How a dialect says what its elements mean.

A rule is a role and the paths that have it. A path is a tag, perhaps with one [attribute=value], perhaps after an
ancestor and a slash. Of the paths that fit an element, the most specific wins. A role is a column of parsed_references
or one of these:

    author, editor   one person; `editors` makes editors of the people inside, and `names` is a whole list as text
    surname          one person, given by the family name and at most initials
    family, given, particle   parts of a name
    book_title       the title, or the container if there is another title
    subtitle, pages  are added to the title; are split into first and last
    id               an identifier whose form tells its kind
    work, book       one of the works that the reference cites
    text             the publisher's own wording of the whole reference
    unprinted        holds fields that repeat the text
    alternatives     holds one thing in several forms, of which the first is read
    remark           untagged words that are a phrase of their own
    skip             is not read

`role@name` takes the value from that attribute, where the element has it.
"""

import re
from collections import defaultdict
from collections.abc import Container, Mapping
from typing import NamedTuple

from refpipe.read.formats.xml_references.markup import Element

_PATH = re.compile(r"(?:([\w.-]+)/)?([\w.-]+)(?:\[([\w-]+)=([\w-]+)\])?")


class _Rule(NamedTuple):
    ancestor: str | None
    attribute: str | None
    value: str | None
    role: str


class Rules:
    def __init__(self, paths_by_role: Mapping[str, str]) -> None:
        self._by_tag: dict[str, list[_Rule]] = defaultdict(list)
        for role, paths in paths_by_role.items():
            for path in paths.split():
                parts = _PATH.fullmatch(path)
                assert parts, path
                self._by_tag[parts[2]].append(_Rule(parts[1], parts[3], parts[4], role))
        for rules in self._by_tag.values():
            rules.sort(key=lambda rule: (not rule.attribute, not rule.ancestor))

    def role(self, element: Element, ancestors: Container[str]) -> str | None:
        for ancestor, attribute, value, role in self._by_tag.get(element.tag, ()):
            if (not ancestor or ancestor in ancestors) and (
                not attribute or element.attributes.get(attribute, "").lower() == value
            ):
                return role
        return None
