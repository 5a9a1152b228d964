"""The zip files in which Word and LibreOffice keep a document's XML."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from lxml import etree

from refpipe.errors import InputError
from refpipe.read.damage import DAMAGE
from refpipe.read.formats.manuscript.text import check_size
from refpipe.read.limits import check_expansion
from refpipe.read.records.xml_records import Element
from refpipe.read.source import Source


@contextmanager
def opened(source: Source) -> Iterator[zipfile.ZipFile]:
    with source.open_bytes() as stream, zipfile.ZipFile(stream) as package:
        yield package


def member_names(source: Source) -> list[str]:
    if source.head_bytes.startswith(b"PK\x03\x04"):
        with suppress(*DAMAGE), opened(source) as package:
            return package.namelist()
    return []


def part(package: zipfile.ZipFile, name: str) -> Element:
    """An empty element if the document has no such part."""
    if name not in package.namelist():
        return etree.Element("missing")
    member = package.getinfo(name)
    check_size(member.file_size)
    check_expansion(member.compress_size, member.file_size)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(package.read(name), parser)
    except (etree.XMLSyntaxError, RuntimeError, *DAMAGE) as error:
        raise InputError(f"the document is damaged or has a password ({name}: {error})") from error


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def attribute(element: Element, name: str, path: str = ".") -> str | None:
    """Of the element at a path such as 'pPr/pStyle'. Namespaces differ between versions, and are passed over."""
    found = element if path == "." or element is None else child(element, path)
    items = () if found is None else found.attrib.items()
    return next((value for key, value in items if key.rpartition("}")[2] == name), None)


def child(element: Element, path: str) -> Element:
    return element.find("{*}" + path.replace("/", "/{*}"))
