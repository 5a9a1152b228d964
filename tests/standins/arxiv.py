"""arXiv's API and its source downloads."""

import io
import re
import tarfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from xml.sax.saxutils import escape

from refpipe.online.services import Limit
from tests.standins.server import Request, Response, StandIn

_PAGES = {403: "<html><h1>Source Not Public</h1></html>"}
_ID = re.compile(r"(\d{4}\.\d{4,5}|[a-z-]+/\d{7})(v\d+)?")


@dataclass(frozen=True)
class Eprint:
    id: str
    title: str
    authors: Sequence[str]
    submitted: str  # as 2020-03-15
    source: bytes | int = 404  # or the status that is sent in its place
    category: str = "hep-th"
    doi: str = ""


class Arxiv(StandIn):
    def __init__(self, eprints: Iterable[Eprint], limit: Limit) -> None:
        super().__init__(limit)
        self.eprints = {eprint.id: eprint for eprint in eprints}
        self.longest_page = 2000
        self.longest_list = 10_000

    def answer(self, request: Request) -> Response:
        if request.path.startswith("/src/"):
            eprint = self.eprints.get(re.sub(r"v\d+$", "", request.path.removeprefix("/src/")))
            source = eprint.source if eprint else 404
            return (
                Response(_PAGES.get(source, "<html>Not available</html>"), source)
                if isinstance(source, int)
                else Response(source)
            )
        query = request.query
        ids = query["id_list"].split(",") if "id_list" in query else []
        for name in ids:
            if not _ID.fullmatch(name):
                error = f"<entry><id>https://arxiv.org/api/errors#incorrect_id_format_for_{escape(name)}</id>"
                return Response(feed([f"{error}<title>Error</title><summary>incorrect id</summary></entry>"], 1), 400)
        listed = [self.eprints[name] for name in ids[::-1] if name in self.eprints]
        found = listed if ids else self._search(query["search_query"])
        start, size = int(query.get("start", 0)), min(int(query.get("max_results", 10)), self.longest_page)
        if start + int(query.get("max_results", 10)) > self.longest_list:
            return Response("", 500)
        return Response(feed(map(_entry, found[start : start + size]), len(found)))

    def _search(self, query: str) -> list[Eprint]:
        (terms,) = re.findall(r"^cat:(\S+) AND submittedDate:\[(\d{8})\d{4} TO (\d{8})\d{4}]$", query)
        category, first, last = terms
        return [
            eprint
            for eprint in self.eprints.values()
            if fnmatchcase(eprint.category, category) and first <= eprint.submitted.replace("-", "") <= last
        ]


def feed(entries: Iterable[str], total: int) -> str:
    return (
        '<feed xmlns="http://www.w3.org/2005/Atom" xmlns:opensearch="http://a9.com/-/spec/opensearch/1.1/" '
        f'xmlns:arxiv="http://arxiv.org/schemas/atom"><opensearch:totalResults>{total}</opensearch:totalResults>'
        f"{''.join(entries)}</feed>"
    )


def source_archive(bibitems: Sequence[str], figure: bytes = b"") -> bytes:
    items = "".join(f"\\bibitem{{r{number}}} {text}\n\n" for number, text in enumerate(bibitems))
    files = {
        "main.tex": b"\\documentclass{article}\n\\begin{document}\nText.\n\\bibliography{refs}\n\\end{document}\n",
        "main.bbl": f"\\begin{{thebibliography}}{{99}}\n{items}\\end{{thebibliography}}\n".encode(),
        "figure.png": figure,
    }
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz", compresslevel=1) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def _entry(eprint: Eprint) -> str:
    authors = "".join(f"<author><name>{escape(name)}</name></author>" for name in eprint.authors)
    return f"""<entry><id>http://arxiv.org/abs/{eprint.id}v2</id><title>{escape(eprint.title)}</title>
    <updated>2025-01-02T03:04:05Z</updated><published>{eprint.submitted}T12:00:00Z</published>
    <link href="https://arxiv.org/abs/{eprint.id}v2" rel="alternate" type="text/html"/>
    <link href="https://arxiv.org/pdf/{eprint.id}v2" rel="related" type="application/pdf" title="pdf"/>
    <summary>On {escape(eprint.title.lower())}.</summary><arxiv:comment>12 pages</arxiv:comment>
    <arxiv:doi>{escape(eprint.doi)}</arxiv:doi>
    <category term="{eprint.category}"/><arxiv:primary_category term="{eprint.category}"/>{authors}</entry>"""
