"""Every format that refpipe reads. A file has the first one that recognises it.

For a new one, table_format, json_format, xml_items and tagged_records cut a file into records.
"""

from refpipe.read.formats import (
    ads,
    arxiv,
    bibtex,
    crossref,
    csl,
    dimensions,
    documents,
    endnote,
    endnote_xml,
    lens,
    openalex,
    plain_table,
    pubmed,
    reference_column,
    refworks,
    ris,
    scopus,
    semantic_scholar,
)
from refpipe.read.formats.wos import libraries as wos_libraries
from refpipe.read.formats.wos import plain as wos_plain
from refpipe.read.formats.wos import table as wos_table
from refpipe.read.formats.wos import xml as wos_xml
from refpipe.read.items import Format

FORMATS: tuple[Format, ...] = (
    # Dumps come before any table, because finding the columns of a JSON table takes a pass over the file.
    crossref.FORMAT,
    arxiv.FORMAT,
    ads.FORMAT,
    semantic_scholar.FORMAT,
    csl.FORMAT,
    *openalex.FORMATS,
    dimensions.FORMAT,
    wos_plain.FORMAT,
    wos_xml.FORMAT,
    wos_table.FORMAT,
    *wos_libraries.FORMATS,
    lens.FORMAT,
    *scopus.FORMATS,
    *pubmed.FORMATS,
    bibtex.FORMAT,
    ris.FORMAT,
    *endnote.FORMATS,
    endnote_xml.FORMAT,
    refworks.FORMAT,
    reference_column.FORMAT,
    plain_table.FORMAT,
    *documents.FORMATS,
    documents.LAST_RESORT,
)
