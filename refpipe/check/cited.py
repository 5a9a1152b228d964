"""A work as an entry describes it."""

import re
from dataclasses import dataclass
from functools import cached_property

from refpipe.check.fields.spelling import words
from refpipe.check.results import Row
from refpipe.text.identifiers import clean_arxiv_id

PREPRINT = re.compile(r"(?i)[a-z]*rxiv|\bcorr\b|pre-?print|e-?print|\bssrn\b|research square|computing research repos")
_UNPUBLISHED = re.compile(r"(?i)submitted|under review|unpublished|manuscript|working paper|tech(nical|\.)? rep")
PREPRINT_DOI = re.compile(r"10\.(48550/|(1101|64898)/[\d.]+$|2139/ssrn|21203/|20944/|26434/|3123[45]/|31219/|36227/)")
_ADDRESS = re.compile(r"(?:https?://|\b10\.\d{4,9}/)\S+")
_MISREAD = re.compile(r"(?<=[a-z])(?:,?[;!|~\[\]]+|\d)[a-z]{2}|[·•][A-Za-z]")  # by OCR


@dataclass
class Cited:
    fields: Row  # a row of parsed_references
    raw: str
    is_exact: bool  # markup named the fields, so no parser can have misread them

    def __getitem__(self, name: str) -> str:
        return self.fields[name] or ""

    @property
    def id(self) -> tuple[str, int]:
        return self.fields["ref_id"], self.fields["part"]

    @cached_property
    def dois(self) -> list[str]:
        return [doi for doi in (self["doi"], *self["other_dois"]) if doi]

    @cached_property
    def arxiv_id(self) -> str | None:
        return self["arxiv_id"] or next((clean_arxiv_id(doi) for doi in self.dois if "/arxiv." in doi), None)

    @cached_property
    def names_venue(self) -> bool:
        return bool(words(self["container"])) and not (
            PREPRINT.search(self["container"]) or _UNPUBLISHED.search(self["container"])
        )

    @cached_property
    def is_preprint(self) -> bool:
        has_sign = self.arxiv_id or any(map(PREPRINT_DOI.match, self.dois)) or PREPRINT.search(self.after_title)
        return bool(has_sign) and not self.names_venue

    @cached_property
    def is_garbled(self) -> bool:
        return not self.is_exact and len(_MISREAD.findall(_ADDRESS.sub(" ", self["text"]))) >= 2

    @cached_property
    def after_title(self) -> str:
        return self["text"].split(self["title"], 1)[-1] if self["title"] else self["text"]

    @cached_property
    def place(self) -> str:
        """What the string says of where the work appeared. A DOI may spell out the true journal and volume."""
        return _ADDRESS.sub(" ", self.after_title)
