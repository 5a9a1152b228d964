"""The formats in which papers and their reference lists come."""

from refpipe.read import pdf
from refpipe.read.items import Format
from refpipe.read.latex import formats as latex
from refpipe.read.latex.folder import files_of_main, paper_files
from refpipe.read.latex.formats import PAPER_FOLDER
from refpipe.read.reference_list import FORMAT as LAST_RESORT
from refpipe.read.xml_references import document as xml

FORMATS: tuple[Format, ...] = (pdf.FORMAT, latex.ARCHIVE, latex.FILE, xml.FORMAT)

__all__ = ["FORMATS", "LAST_RESORT", "PAPER_FOLDER", "files_of_main", "paper_files"]
