"""The sections that need no gold: what was read, linked and left."""

from collections import Counter
from pathlib import PurePath

from refpipe.evaluate.describe import described
from refpipe.evaluate.domains import WORK_DOMAINS
from refpipe.evaluate.report import charts
from refpipe.evaluate.report.examples import examples
from refpipe.evaluate.report.markup import Markup, code, columns, counted, note, number, percent, shortened, table, tag
from refpipe.evaluate.report.page import Page, Row
from refpipe.evaluate.verdicts import VERDICT

_SHOWN = 10
_STATUSES = {
    "resolved": ("linked", charts.BLUE),
    "ambiguous": ("ambiguous", "#e69f00"),
    "unresolved": ("outside the catalogue", charts.GREY),
    "ignored": ("not tried", "#56606b"),
}
_YEARS_SHOWN = 120  # a stray citing year must not squeeze the others


def link_counts(page: Page) -> list[Row]:
    """The one pass over all links."""
    return page.rows(
        """select citing_year, status, least(floor(confidence * 10), 9)::int as band,
            confidence is not null as has_candidate, count(*) as links
        from resolved_links group by all"""
    )


def tiles(page: Page, counts: list[Row]) -> Markup:
    total, linked = (
        sum(row["links"] for row in counts if only in (None, row["status"])) for only in (None, "resolved")
    )
    numbers = {
        "works in the catalogue": page.value("select count(*) from works"),
        "references": page.value("select count(*) from raw_references"),
        f"linked ({percent(linked / total)})" if total else "linked": linked,
        "citation edges": page.value("select count(*) from citation_edges"),
        "cited works outside it": page.value("select count(*) from outer_works"),
    }
    return tag("div", *(tag("div", tag("b", number(count)), name) for name, count in numbers.items()), class_="tiles")


def linked_and_left(page: Page, counts: list[Row]) -> list[object]:
    if not counts:
        return []
    totals, by_year, by_band = Counter[str](), Counter[tuple[str, int]](), Counter[tuple[str, int]]()
    for row in counts:
        totals[row["status"]] += row["links"]
        by_year[row["status"], row["citing_year"]] += row["links"]
        by_band[row["status"], row["band"]] += row["links"] * row["has_candidate"]
    statuses = {status: look for status, look in _STATUSES.items() if totals[status]}

    def figure(title: str, x_title: str, labels: dict[int, str], tally: Counter[tuple[str, int]]) -> list[object]:
        series = {name: (colour, [tally[key, at] for at in labels]) for key, (name, colour) in statuses.items()}
        if not any(sum(values) for _, values in series.values()):
            return []
        return [page.figure(charts.stacked_columns(title, x_title, list(labels.values()), series))]

    years = sorted({year for _, year in by_year if year is not None}) or [0]
    first = next(year for year in years if year > years[-1] - _YEARS_SHOWN)
    reasons = page.rows(
        f"""select reason, count(*) as links from resolved_links where status = 'resolved'
        group by all order by links desc, reason limit {_SHOWN - 4}"""
    )
    shares = ((name, number(totals[key]), percent(totals[key] / totals.total())) for key, (name, _) in statuses.items())
    outcome = [
        tag("h3", "What became of the references"),
        table(["Outcome", ">References", ">Share"], shares),
        note("A reference can be linked only to a work in the catalogue. Most collections mainly cite other works."),
    ]
    why = [tag("h3", "Commonest reasons for a link"), table(["Reason", ">Links"], _pairs(reasons, "reason", "links"))]
    return [
        columns(outcome, why if reasons else []),
        columns(
            figure(
                "References by citing year", "citing year", {y: str(y) for y in range(first, years[-1] + 1)}, by_year
            ),
            figure("Confidence in the best candidate", "confidence, from", {b: f"0.{b}" for b in range(10)}, by_band),
        ),
    ]


def _pairs(rows: list[Row], text: str, count: str) -> list[tuple[str, str]]:
    return [(shortened(row[text], 260), number(row[count])) for row in rows]


def most_cited(page: Page) -> list[object]:
    inner = page.rows(
        f"""select citations, works.* from works join (
            select cited_id as work_id, count(*) as citations from citation_edges
            group by all order by citations desc, work_id limit {_SHOWN}
        ) using (work_id) order by citations desc, work_id"""
    )
    outer = page.rows(f"select text, citations from outer_works order by citations desc, outer_id limit {_SHOWN}")
    families = page.rows(
        f"""select text || if(editions > 1, ' (' || editions || ' editions)', '') as text, citations
        from outer_families order by citations desc, family_id limit {_SHOWN}"""
    )
    lists = {
        "In the catalogue": [row | {"text": described(row | {"doi": None})} for row in inner],
        "Outside the catalogue" + ", editions together" * (families != outer): families,
        "Outside the catalogue, each edition apart": outer if families != outer else [],
    }
    return [table([title, ">Citations"], _pairs(rows, "text", "citations")) for title, rows in lists.items() if rows]


def inaccuracies_in_links(page: Page, links: int) -> list[object]:
    if not links:
        return []
    found = page.rows(
        """select code || '  ' || name as label, field, count(*) as count
        from link_inaccuracies join inaccuracy_codes using (code) where is_linked group by all order by all"""
    )
    (tally,) = page.rows(
        """select count(*) as differing, count(*) filter (codes = 1) as single
        from (select count(*) as codes from link_inaccuracies where is_linked group by ref_id, part)"""
    )
    doubted = page.rows(
        f"""select ref_id, part, citing_year, work_id, printf('Confidence %.3f: %s.', confidence, reason) as comment
        from (from resolved_links where status = 'resolved' and matcher != '{VERDICT}'
            order by confidence, ref_id, part limit 200)
        qualify row_number() over (partition by work_id order by confidence, ref_id, part) = 1
        order by confidence, ref_id, part limit 4"""
    )
    by_code, by_field = Counter[str](), Counter[str]()
    for row in found:
        by_code[row["label"]] += row["count"]
        by_field[row["field"].replace("_", " ")] += row["count"]
    titled = {"Inaccuracies by code": by_code, "Inaccuracies by field": by_field}
    return [
        tag(
            "p",
            f"In {number(tally['differing'])} of {counted(links, 'link')} ({percent(tally['differing'] / links)}) the "
            f"reference differs from its target, and in {number(tally['single'])} of these in just one way. "
            "The codes are Olensky's. They count every difference but case, so also initials and abbreviations.",
        ),
        columns(*([page.figure(charts.bars(title, dict(c.most_common(12))))] for title, c in titled.items() if c)),
        *(
            [tag("h3", "The least certain links"), *examples(page, doubted, {"work_id": "Linked to"})]
            if doubted
            else []
        ),
    ]


def domain_check(page: Page) -> list[object]:
    if not page.value("select count(subject_areas) from works"):
        return []
    if page.value(f"select count(distinct domain) from ({WORK_DOMAINS})") < 2:
        none = "No link can cross between the sciences and the social sciences and humanities"
        return [tag("p", f"{none}: the catalogue does not have works that lie wholly in each of them.")]
    crossing = page.rows(
        """select *, count(*) over () as crossing, count(*) filter (is_doubtful) over () as doubtful,
            'From ' || citing_areas || ' to ' || cited_areas || '.' as comment
        from cross_domain_links order by is_doubtful desc, confidence, ref_id, part limit 3"""
    )
    total, doubtful = (crossing[0][name] if crossing else 0 for name in ("crossing", "doubtful"))
    return [
        tag(
            "p",
            f"Links that cross between the sciences and the social sciences and humanities: {number(total)}. ",
            (total and f"Of these, {number(doubtful)} are confirmed by no DOI, title or verdict. ") or "",
            "Works with subject areas in both domains are not checked.",
        ),
        *examples(page, [row for row in crossing if row["is_doubtful"]], {"cited_id": "Linked to"}),
    ]


def verdicts(page: Page) -> list[object]:
    (tally,) = page.rows(
        f"""select count(*) as ruled, count(*) filter (starts_with(reason, 'a verdict overrides')) as changed
        from resolved_links where matcher = '{VERDICT}'"""
    )
    problems = page.rows("select *, count(*) over () as total from label_problems limit 20")
    blocks: list[object] = []
    if tally["ruled"]:
        said = (
            f"Verdicts decide {counted(tally['ruled'], 'reference')}, and override the matcher in {tally['changed']:,}."
        )
        blocks.append(tag("p", said, " The links and edges follow them. Accuracy is measured without them."))
    if problems:
        rows = ((PurePath(row["source_file"]).name, row["line"], shortened(row["cause"])) for row in problems)
        blocks += [tag("h3", f"{counted(problems[0]['total'], 'problem')} with gold or verdicts")]
        blocks += [table(["File", ">Line", "Cause"], rows), note("All are in the table ", code("label_problems"), ".")]
    return blocks


def what_was_read(page: Page) -> list[object]:
    files = page.rows(
        """select source_file, format, records, entries, problems
        from (select source_file, min(source_format) as format, count(*) as records from source_records group by all)
        full join (select source_file, count(*) as entries from raw_references group by all) using (source_file)
        full join (select source_file, count(*) as problems from input_problems group by all) using (source_file)
        order by source_file"""
    )
    names = ("records", "entries", "problems")
    shown = files if len(files) <= 2 * _SHOWN else files[: 2 * _SHOWN - 1]
    if rest := files[len(shown) :]:
        sums = {name: sum(row[name] or 0 for row in rest) for name in names}
        shown = [*shown, {"source_file": f"{len(rest):,} more files", "format": None, **sums}]
    rows = ((row["source_file"], row["format"], *(number(row[name]) for name in names)) for row in shown)
    blocks: list[object] = [table(["File", "Format", ">Records", ">References", ">Problems"], rows)]
    causes = page.rows(
        f"select cause, count(*) as n from input_problems group by all order by n desc, 1 limit {_SHOWN}"
    )
    if causes:
        blocks += [tag("h3", "What could not be read"), table(["Cause", ">Times"], _pairs(causes, "cause", "n"))]
        blocks.append(note("Each is in the table ", code("input_problems"), ", with its file and line."))
    return blocks
