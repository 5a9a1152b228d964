"""The formats in which papers and their reference lists come."""

from refpipe.read.formats import manuscript, pdf
from refpipe.read.formats.latex import formats as latex
from refpipe.read.formats.latex.folder import files_of_main, paper_files
from refpipe.read.formats.latex.formats import PAPER_FOLDER
from refpipe.read.formats.reference_list import FORMAT as LAST_RESORT
from refpipe.read.formats.xml_references import document as xml
from refpipe.read.items import Format

# Told by their first bytes, before any text is decoded or an archive is opened.
BINARY_FORMATS: tuple[Format, ...] = (pdf.FORMAT, *manuscript.BINARY_FORMATS)
FORMATS: tuple[Format, ...] = (latex.ARCHIVE, latex.FILE, xml.FORMAT, manuscript.WEB_PAGE)

__all__ = ["BINARY_FORMATS", "FORMATS", "LAST_RESORT", "PAPER_FOLDER", "files_of_main", "paper_files"]
