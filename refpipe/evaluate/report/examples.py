"""References beside their targets, with the fields that differ marked."""

from collections.abc import Mapping, Sequence

from refpipe.evaluate.codes import CODE_NAMES
from refpipe.evaluate.coding import CITED_FIELDS
from refpipe.evaluate.inaccuracies import inaccuracies
from refpipe.evaluate.report.markup import Markup, joined, note, shortened, table, tag
from refpipe.evaluate.report.page import Page, Row

_COLUMNS = {
    "First author": ("last_name", "first_initial", "second_initial"),
    "Year": ("year",),
    "Source": ("source",),
    "Volume": ("volume",),
    "Page": ("page",),
}


def examples(page: Page, links: Sequence[Row], targets: Mapping[str, str]) -> list[Markup]:
    """A link has ref_id, part, citing_year and comment. `targets` labels its columns that name a work."""
    if not links:
        return []
    # Naming the years spares reading the other partitions.
    years = " or ".join(
        "citing_year is null" if year is None else f"citing_year = {year:d}"
        for year in {link["citing_year"] for link in links}
    )
    references = page.rows(
        f"""select ref_id, part, text, {", ".join(CITED_FIELDS)} from parsed_references
        where ({years}) and ref_id in ({", ".join("?" for _ in links)})""",
        *(link["ref_id"] for link in links),
    )
    by_part = {(row["ref_id"], row["part"]): row for row in references}
    work_ids = [link[column] for link in links for column in targets]
    works = {
        row["work_id"]: row for row in page.rows("from works where list_contains(?::varchar[], work_id)", work_ids)
    }
    return [
        _example(
            by_part[key], {label: works[link[name]] for name, label in targets.items() if link[name] in works}, link
        )
        for link in links
        if (key := (link["ref_id"], link["part"])) in by_part
    ]


def _example(reference: Row, works: Mapping[str, Row], link: Row) -> Markup:
    rows: list[Sequence[object]] = [["Cited as", *_values(reference)]]
    titles = []
    for label, work in works.items():
        found = inaccuracies(reference, work)
        codes = ([fault.code for fault in found if fault.field in fields] for fields in _COLUMNS.values())
        rows.append([label, *map(_marked, _values(work), codes)])
        titles.append(note(f"{label}: {work['work_id']}", work["title"] and f", “{shortened(work['title'], 200)}”"))
    heading = tag("p", tag("b", shortened(reference["text"])))
    comment = note(f"Reference {reference['ref_id']}. {shortened(link['comment'])}")
    return tag("div", heading, table(["", *_COLUMNS], rows), *titles, comment, class_="example")


def _values(row: Row) -> list[str]:
    author = row.get("first_author_indexed") or (row["authors"] or "").partition(";")[0]
    values = (
        author or row.get("first_author_family") or row.get("collaboration"),
        row["year"],
        row.get("container_abbrev") or row["container"],
        row["volume"],
        row["first_page"] or row["article_number"],
    )
    return [shortened(str(value or "–"), 80) for value in values]


def _marked(value: str, codes: Sequence[str]) -> Markup:
    if not codes:
        return joined(value)
    return joined(
        tag("mark", value), tag("small", " ".join(codes), title="; ".join(map(CODE_NAMES.__getitem__, codes)))
    )
