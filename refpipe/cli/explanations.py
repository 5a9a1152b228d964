"""What `refpipe explain` found, on a terminal."""

from refpipe.cli.terminal import print_table
from refpipe.match.explanation import (
    FIELDS,
    MOST_LISTED,
    Choices,
    OuterWork,
    Reference,
    Row,
    Spellings,
    Work,
    beside,
    brief,
    differing,
)


def show(found: Reference | Work | OuterWork | Choices) -> None:
    match found:
        case Reference():
            _reference(found)
        case Work():
            _work(found)
        case OuterWork():
            print(f"Outer work {found.fields['outer_id']}, cited by {found.fields['citations']:,}")
            _fields(found.fields, "commonest spelling")
            _spellings("Cited as", found.cited_as, found.fields)
        case Choices():
            _choices(found)


def _reference(reference: Reference) -> None:
    entry = reference.entry
    year = f" ({entry['citing_year']})" if entry["citing_year"] else ""
    print(" ".join(entry["raw"].split()))
    print(f"Entry {entry['position']} of {entry['citing_id']}{year}, in {entry['source_file']}: {entry['ref_id']}")
    if reference.alike > 1:
        print(f"It is one of {reference.alike:,} references with this text.")
    for part in reference.parts:
        link = part.link
        heading = f"Part {link['part']}: " if len(reference.parts) > 1 else ""
        target = f" to {link['work_id']}" if link["work_id"] else ""
        print(f"\n{heading}{link['status']}{target} by {link['matcher']}: {link['reason']}")
        if part.outer:
            print(f"It counts for the outer work {part.outer['outer_id']}, cited by {part.outer['citations']:,}.")
        for work in part.candidates:
            print(f"\nCandidate {work['rank']}: {work['work_id']}, score {work['score']:.3f}: {work['reason']}")
            print_table(["", "reference", "work", ""], beside(part.fields, work))
        if not part.candidates:
            _fields(part.fields, "reference")


def _work(work: Work) -> None:
    print(f"Work {work.fields['work_id']}")
    _fields(work.fields, "work")
    for record in work.merged:
        print(f"The record {record['source_id']} was merged into it: {record['reason']}")
    for link in work.versions:
        print(f"{link['preprint_id']} is a preprint of {link['work_id']}: {link['reason']}")
    if work.own_references:
        print("Its own references: " + ", ".join(f"{n:,} {status}" for status, n in work.own_references.items()))
    if not work.cited_as.count:
        print("No reference is linked to it.")
    _spellings("Cited as", work.cited_as, work.fields)
    _spellings("The best candidate of these, which are not linked to it", work.passed_over, work.fields)


def _choices(choices: Choices) -> None:
    print("Several fit. Give more words, or one of these ids.")
    if rows := choices.references.rows:
        print(f"\nReferences{_how_many(choices.references)}:")
        print_table(
            ["ref_id", "times", "text", "link"],
            ((row["ref_id"], row["times"], brief(row["text"]), row["work_id"] or row["status"]) for row in rows),
        )
    if works := choices.works:
        print(f"\nWorks{f' (the first {MOST_LISTED})' if len(works) > MOST_LISTED else ''}:")
        print_table(
            ["work_id", "authors", "year", "title"],
            (
                (row["work_id"], brief(row["authors"], 40), row["year"], brief(row["title"]))
                for row in works[:MOST_LISTED]
            ),
        )


def _fields(row: Row, heading: str) -> None:
    print_table(["", heading], [(name, brief(row[name])) for name in FIELDS if row.get(name)])


def _spellings(heading: str, spellings: Spellings, work: Row) -> None:
    if spellings.count:
        print(f"\n{heading}{_how_many(spellings)}:")
        print_table(
            ["times", "text", "differs in", "one ref_id"],
            (
                (row["times"], brief(row["text"]), ", ".join(differing(row, work)), row["ref_id"])
                for row in spellings.rows
            ),
        )


def _how_many(spellings: Spellings) -> str:
    return (
        f" (the {len(spellings.rows)} commonest of {spellings.count:,})"
        if spellings.count > len(spellings.rows)
        else ""
    )
