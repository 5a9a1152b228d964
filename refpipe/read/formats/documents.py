"""The formats in which papers and their reference lists come."""

from refpipe.read.formats import pdf
from refpipe.read.formats.latex import formats as latex
from refpipe.read.formats.latex.folder import files_of_main, paper_files
from refpipe.read.formats.latex.formats import PAPER_FOLDER
from refpipe.read.formats.reference_list import FORMAT as LAST_RESORT
from refpipe.read.formats.xml_references import document as xml
from refpipe.read.items import Format

FORMATS: tuple[Format, ...] = (pdf.FORMAT, latex.ARCHIVE, latex.FILE, xml.FORMAT)

__all__ = ["FORMATS", "LAST_RESORT", "PAPER_FOLDER", "files_of_main", "paper_files"]
