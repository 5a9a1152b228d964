"""A day of made-up arXiv papers, and the works that they cite."""

import random
from typing import Any, NamedTuple

from tests.standins.arxiv import Eprint, source_archive

# Vedak's 100 papers had 3,805 references, of which 623 had an identifier.
REFERENCES_A_PAPER = 38.05
_WITH_IDENTIFIER = 623 / 3805
_NOT_IN_CROSSREF = 0.15
_UNCITED_PER_CITED = 2
_FIGURE_BYTES = 1 << 20
_SYLLABLES = [first + second for first in "bcdfghklmnprstvz" for second in ("a", "e", "i", "o", "u", "an", "er", "ol")]
_JOURNALS = (
    ("Physical Review D", "Phys. Rev. D"),
    ("Nuclear Physics B", "Nucl. Phys. B"),
    ("The Astrophysical Journal", "Astrophys. J."),
    ("Journal of Mathematical Physics", "J. Math. Phys."),
    ("Classical and Quantum Gravity", "Class. Quantum Grav."),
    ("Annals of Statistics", "Ann. Stat."),
    ("Journal of Chemical Physics", "J. Chem. Phys."),
)
DAY = "2026-03-02"


class Literature(NamedTuple):
    items: list[dict[str, Any]]  # what Crossref holds
    eprints: list[Eprint]
    targets: dict[tuple[str, int], str | None]  # the true work_id by paper and position


def make_literature(papers: int, seed: int = 0) -> Literature:
    """No work is cited twice, so that the cache saves nothing."""
    maker = _Maker(seed)
    figure = maker.random.randbytes(_FIGURE_BYTES // 64) * 64
    for number in range(papers):
        paper, size = f"2603.{number + 1:05}", int((number + 1) * REFERENCES_A_PAPER) - int(number * REFERENCES_A_PAPER)
        cited = [maker.cite() for _ in range(size)]
        maker.made.targets.update({(paper, place): target for place, (_, target) in enumerate(cited, 1)})
        source = source_archive([text for text, _ in cited], figure)
        maker.made.eprints.append(Eprint(paper, maker.words(8), ["Ann Roe"], DAY, source))
    return maker.made


class _Maker:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.made = Literature([], [], {})
        self.vocabulary = ["".join(self.random.choices(_SYLLABLES, k=3)) for _ in range(40_000)]
        self.count = 0

    def words(self, count: int) -> str:
        return " ".join(self.random.choices(self.vocabulary, k=count)).capitalize()

    def item(self) -> dict[str, Any]:
        self.count += 1
        draw = self.random.randint
        (journal, short), year, page = self.random.choice(_JOURNALS), draw(1975, 2025), draw(1, 9000)
        return {
            "DOI": f"10.5555/{self.count}",
            "type": "journal-article",
            "title": [self.words(draw(5, 11))],
            "author": [{"family": self.words(1), "given": self.words(1)} for _ in range(draw(1, 6))],
            "container-title": [journal],
            "short-container-title": [short],
            "volume": str((year - 1970) * 4 + draw(0, 3)),
            "page": f"{page}-{page + draw(3, 30)}",
            "issued": {"date-parts": [[year]]},
            "abstract": f"<jats:p>{self.words(120)}.</jats:p>" if self.count % 3 == 0 else "",
        }

    def cite(self) -> tuple[str, str | None]:
        """A \\bibitem's text and its target. Half have no title, as is usual in physics."""
        item, chance = self.item(), self.random.random()
        self.made.items.extend(self.item() for _ in range(_UNCITED_PER_CITED))
        authors = ", ".join(f"{name['given'][0]}.~{name['family']}" for name in item["author"])
        title, year = item["title"][0], item["issued"]["date-parts"][0][0]
        if chance < _WITH_IDENTIFIER / 2:
            month, number = divmod(len(self.made.eprints), 99_999)
            arxiv_id = f"19{month + 1:02}.{number + 1:05}"
            names = [f"{name['given']} {name['family']}" for name in item["author"]]
            self.made.eprints.append(Eprint(arxiv_id, title, names, "2019-01-15"))
            return f"{authors}, \\emph{{{title}}} (2019), arXiv:{arxiv_id}.", f"arxiv:{arxiv_id}"
        source = f"{item['short-container-title'][0]} \\textbf{{{item['volume']}}}, {item['page'].split('-')[0]}"
        text = f"{authors}, " + (f"``{title},'' " if self.random.random() < 0.5 else "") + f"{source} ({year})"
        if chance > 1 - _NOT_IN_CROSSREF:
            return f"{text}.", None
        self.made.items.append(item)
        return text + (f", \\doi{{{item['DOI']}}}." if chance < _WITH_IDENTIFIER else "."), f"doi:{item['DOI']}"
