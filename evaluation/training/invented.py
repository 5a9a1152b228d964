"""References written from a catalogue's works and damaged, and near twins of those works.

Real gold has few errors, because databases rewrite the references that they link, and hardly any look-alikes.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import pyarrow as pa
import pyarrow.compute as pc

from evaluation.training.damage import Citation, as_report, as_unlisted, damage
from evaluation.training.ocr import scanned
from evaluation.training.styles import cr_string, with_title, without_title
from evaluation.training.twins import INSTITUTIONS, Work, diversified, twins_of
from refpipe.parsing import parse_references
from refpipe.tables.graph import WORKS
from refpipe.tables.inputs import RAW_REFERENCES

_IMPRINTS = (
    "",
    "Oxford: Clarendon Press",
    "2nd ed., Academic Press, London",
    "(Cambridge University Press, Cambridge)",
)
_SLIGHT = "B E F G1 G2 G3 G5 G7 H I J K M N O S T"
_MOST_WORKS = 30_000


def invented_works(
    works: pa.Table, twin_count: int, random: Random, book_share: float = 0.06
) -> tuple[list[Work], list[tuple[Work, Work]]]:
    """Plain works, and pairs of twins in either order."""
    rows = random.sample(range(len(works)), min(len(works), _MOST_WORKS))
    records = [
        diversified(work, random, book_share)
        for work in WORKS.conform(works.drop_columns("abstract").take(rows)).to_pylist()
    ]
    count, pairs = min(twin_count, len(records) // 2), []
    for work in records[:count]:
        work, twin = twins_of(work, random.choice(records), random)
        twin["work_id"] = f"twin of {work['work_id']}"
        pairs.append((work, twin) if random.random() < 0.5 else (twin, work))
    return records[count:], pairs


def reference_to(work: Work, random: Random, is_damaged: bool, is_indexed: bool | None = None) -> dict[str, object]:
    """`is_indexed` asks for a CR string, or for none."""
    citation = Citation.of(work)
    if work["container"] in INSTITUTIONS:
        citation = replace(as_report(citation, random), year=citation.year)
    styles = [without_title, with_title, with_title]
    if (work["container_abbrev"] or work["type"] == "book" or not work["title"]) and is_indexed is not False:
        styles = [cr_string] * (9 if is_indexed else 1 + is_damaged) + styles[:2]
    style = random.choice(styles)
    if work["type"] == "book":
        citation.note = random.choice(_IMPRINTS)
        citation.page = str(random.randint(1, 400)) if random.random() < 0.3 else ""
    citation.is_intact = not is_damaged and work["type"] != "book" and random.random() < 0.85
    if is_damaged:
        # Olensky found more than one inaccuracy in over half of the references that Web of Science missed.
        counts = [6, 3, 1, 0] if style is without_title else [1, 4, 4, 1]
        # A typed reference without a title has nothing to spare, and its writer knows it.
        damage(citation, random.choices([0, 1, 2, 3], counts)[0], random, _SLIGHT if style is without_title else None)
    if style is with_title and random.random() < (0.15 if is_damaged else 0.5):
        citation = replace(citation, volume="", issue="", page="", last_page="")
        is_far = citation.year and work["year"] and abs(int(citation.year) - work["year"]) > 1
        citation.year = str(work["year"]) if is_far else citation.year
    elif style is without_title and citation.volume and citation.page and random.random() < 0.06:
        citation.authors = []
    text = style(citation, random)
    if is_damaged and style is not cr_string and random.random() < 0.4:
        text = scanned(text, random.uniform(0.02, 0.14), random)
    age = random.randint(-1, 1) if citation.note == "in press" else int(random.expovariate(1 / 7))
    citing_year = work["year"] + age if work["year"] and random.random() < 0.5 else None
    kind = "cr" if style is cr_string else "text"
    return {"raw": text, "kind": kind, "citing_year": citing_year, "work_id": work["work_id"]}


def cited_in_press(work: Work, other: Work, random: Random) -> tuple[dict[str, object], list[Work]]:
    """A reference, mostly by the work's own team, with its citing paper and perhaps another team's rival."""
    first, *team = work["authors"].split(";")
    strangers = (other["authors"] or "").split(";")[:4]
    authors = [first, *random.sample(team, random.randint(len(team) // 2, len(team)))]
    authors = random.sample(authors, len(authors)) if random.random() < 0.7 else strangers[:1]
    year = work["year"] - random.randint(0, 1)
    citing = {"work_id": f"citing {work['work_id']}", "authors": ";".join(authors), "year": year}
    rival = {name: work[name] for name in ("container", "container_abbrev", "volume", "type")}
    rival |= {name: other[name] for name in ("title", "first_page", "last_page")}
    rival |= {"work_id": f"rival of {work['work_id']}", "authors": ";".join([first, *strangers[1:]])}
    rival["year"] = year + random.randint(0, 1)
    cited = replace(Citation.of(work), year=random.choice(["", str(year)]), volume="", page="", note="in press")
    reference = {"raw": cr_string(cited, random), "kind": "cr", "work_id": work["work_id"]}
    return reference | {"citing_id": citing["work_id"], "citing_year": year}, [citing, rival][: random.randint(1, 2)]


def references_to_others(records: list[Work], count: int, random: Random) -> Iterator[dict[str, object]]:
    """To the reports, books and vaguely cited papers of the catalogue's authors, none of which it holds."""
    for work in random.choices(records, k=count // 50):
        yield {"raw": with_title(as_report(Citation.of(work), random), random), "kind": "text"}
    for work, other in zip(*(random.choices(records, k=count // 8) for _ in range(2)), strict=True):
        if work["container_abbrev"]:
            yield {"raw": cr_string(as_unlisted(Citation.of(work), other["title"] or "", random), random), "kind": "cr"}


def parsed_and_labels(references: list[dict[str, object]]) -> tuple[pa.Table, pa.Table]:
    rows = [{"ref_id": str(number), "work_id": None} | row for number, row in enumerate(references)]
    return parse_references(RAW_REFERENCES.from_rows(rows)), pa.Table.from_pylist(rows).select(["ref_id", "work_id"])


def scanned_copy(raw: pa.Table, seed: int = 0) -> pa.Table:
    """Rows of raw_references, parsed as OCR would have read them."""
    random = Random(seed)
    texts = pc.coalesce(raw["clean_text"], raw["raw"]).to_pylist()
    misread = [scanned(text, random.uniform(0.02, 0.2), random) for text in texts]
    kept = {name: raw[name] for name in ("ref_id", "citing_id", "citing_year")}
    return parse_references(RAW_REFERENCES.conform(kept | {"raw": pa.array(misread, pa.string())}))
