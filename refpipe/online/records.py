"""The services' items as rows: the columns of service_records and of service_details together."""

from typing import Any
from urllib.parse import quote

import pyarrow as pa
import pyarrow.compute as pc

from refpipe.read.formats.ads import ads_work
from refpipe.read.formats.arxiv import arxiv_work
from refpipe.read.formats.crossref import crossref_work

ARXIV_FORMAT = "arxiv-api"
ARXIV_DOI = "10.48550/arxiv."


def from_crossref(item: dict[str, Any]) -> dict[str, Any]:
    links = item.get("link") or ()
    details = {
        "source_link": item.get("URL") or f"https://doi.org/{quote(item['DOI'])}",
        "pdf_link": next((link.get("URL") for link in links if link.get("content-type") == "application/pdf"), None),
        "last_modified": (item.get("deposited") or {}).get("date-time"),
    }
    return crossref_work(item) | details | _origin("crossref")


def from_ads(doc: dict[str, Any]) -> dict[str, Any]:
    link = f"https://ui.adsabs.harvard.edu/abs/{quote(doc['bibcode'])}"
    return ads_work(doc) | {"source_link": link} | _origin("ads")


def from_arxiv(entry: dict[str, Any]) -> dict[str, Any]:
    details = {
        "source_link": entry["link"],
        "last_modified": entry["updated"],
        **{name: entry[name] for name in ("pdf_link", "comment", "primary_category")},
    }
    return work_of_entry(entry) | details | _origin("arxiv")


def work_of_entry(entry: dict[str, Any]) -> dict[str, Any]:
    """The row that the same paper gets from arXiv's metadata file. Only the id is required."""
    item = entry | {
        "authors": ", ".join(name.replace(",", "") for name in entry.get("authors", ())),
        "abstract": entry.get("summary"),
        "versions": [{"created": entry["published"]}] if entry.get("published") else None,
    }
    return arxiv_work(item) | {"other_ids": [f"doi:{ARXIV_DOI}{entry['id']}"]}


def first_of_each(rows: pa.Table) -> pa.Table:
    ids = rows["work_id"].combine_chunks()
    return rows.take(pc.index_in(pc.unique(ids).sort(), ids))


def _origin(service: str) -> dict[str, str]:
    return {"service": service, "id_origin": "source", "source_format": f"{service}-api", "source_file": service}
