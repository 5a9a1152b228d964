"""Reading the services' XML by local names, since its namespaces change with the schema's version."""

from lxml import etree


def parse(body: bytes, root_name: str) -> etree._Element:
    """Raises SyntaxError or ValueError if the body is not a whole document of that kind."""
    root = etree.fromstring(body.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    if etree.QName(root).localname != root_name:
        raise ValueError(f"the document is no {root_name}")
    return root


def text_of(element: etree._Element, name: str) -> str | None:
    """The text of the first child with this name, on one line."""
    child = element.find(f"{{*}}{name}")
    return None if child is None else " ".join("".join(child.itertext()).split()) or None
