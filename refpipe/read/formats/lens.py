"""The Lens's CSV export of scholarly works."""

from collections.abc import Iterator

from refpipe.read.formats.library import database_table
from refpipe.read.items import Item, Problem, Record
from refpipe.read.table.sheets import Row, cut_by_spreadsheet
from refpipe.read.values import plain_text, work_type
from refpipe.text.names import family_first, name_list


def _items(row: Row, line: int) -> Iterator[Item]:
    get = row.get
    if not row.keys() & {"title", "doi", "references"}:
        yield Problem("the row has no title, DOI or references", line, ", ".join(row.values()))
        return
    lens_id = f"lens:{row['lens_id']}" if "lens_id" in row else None
    work = {
        "work_id": lens_id,
        "title": get("title"),
        "authors": name_list(map(family_first, get("author_s", "").split(";"))),
        "year": get("publication_year") or get("date_published"),
        "container": plain_text(get("source_title", "")),
        "volume": get("volume"),
        "issue": get("issue_number"),
        "first_page": get("start_page"),
        "last_page": get("end_page"),
        "doi": get("doi"),
        "pmid": get("pmid"),
        "type": work_type(get("publication_type")),
        "abstract": plain_text(get("abstract", "")),
        "subject_areas": get("fields_of_study"),
        "keywords": [get("keywords"), get("mesh_terms")],
        "times_cited": get("citing_works_count"),
        "other_ids": [lens_id] if lens_id else [],
    }
    yield from cut_by_spreadsheet(get("references", ""), line)
    yield Record(work, [f"lens:{cited}" for cited in get("references", "").replace(";", " ").split()], "id")


FORMAT = database_table(
    "Lens CSV", lambda names: "lens_id" in names and "work_id" not in names, _items, "Export the field 'References' too"
)
