"""The source files of arXiv papers, downloaded into the project's cache."""

import gzip
import io
import re
import zlib
from functools import partial
from pathlib import Path

from refpipe.online.asking import Route
from refpipe.online.cache import Answer
from refpipe.online.connection import Connection, Failure, Reply, Transient, is_html
from refpipe.online.services import ARXIV
from refpipe.store.files import replacing

SOURCE = "arxiv-source"
_GZIP = b"\x1f\x8b"
_TAR_BLOCK = 512
_REFUSALS = {
    403: "the author keeps the source private",
    404: "arXiv has no source for it: the paper is withdrawn or unknown",
    410: "the paper is withdrawn",
}
# A client that is shut out gets the same status as one that asks for a private source.
_PRIVATE = re.compile(rb"(?i)source\b[^<>]{0,80}\b(?:not public|private)|private source|author.{1,8} choice")
_SHUT_OUT = re.compile(rb"(?i)robots beware|rate.?limit|rate exceeded|too many requests|\bblocked\b|captcha")


def eprint_path(cache_folder: Path, paper: str) -> Path:
    month = re.findall(r"[0-9]{4}", paper)[0]
    return cache_folder / "arxiv" / month / f"{paper.replace('/', '')}.gz"


def source_route(cache_folder: Path) -> Route:
    """Its questions are ids, with or without a version. An answer holds the size of the file, or a refusal."""

    def fetch(connection: Connection, papers: list[str]) -> dict[str, Answer]:
        return {
            paper: connection.get(
                f"/src/{paper}", {}, partial(_keep, connection, eprint_path(cache_folder, paper)), expected=_REFUSALS
            )
            for paper in papers
        }

    return Route(SOURCE, ARXIV, fetch)


def _keep(connection: Connection, path: Path, reply: Reply) -> Answer:
    if reply.status == 403 and not _PRIVATE.search(reply.body):
        if _SHUT_OUT.search(reply.body):
            raise connection.stop("has shut this client out (HTTP 403)")
        raise Failure("answered HTTP 403 Forbidden, and did not say why")
    if reply.status in _REFUSALS:
        return Answer(refusal=_REFUSALS[reply.status])
    is_packed = reply.body.startswith(_GZIP)
    (_check_packed if is_packed else _check_plain)(reply.body)
    with replacing(path) as beside:
        beside.write_bytes(reply.body if is_packed else gzip.compress(reply.body, 1, mtime=0))
    return Answer([path.stat().st_size])


def _check_packed(body: bytes) -> None:
    try:
        with gzip.open(io.BytesIO(body)) as stream:
            while stream.read(1 << 20):
                pass
    except (EOFError, OSError, zlib.error):
        raise Transient("sent a file that is cut off or damaged") from None


def _check_plain(body: bytes) -> None:
    """What was not stored gzipped, or was unpacked on the way, must be a PDF, a whole tar, or TeX."""
    if body[257:262] == b"ustar":
        if len(body) % _TAR_BLOCK or not body.endswith(bytes(_TAR_BLOCK)):
            raise Transient("sent a file that is cut off or damaged")
    elif body.startswith(b"%PDF-"):
        if b"%%EOF" not in body[-2048:]:
            raise Transient("sent a file that is cut off or damaged")
    elif is_html(body):
        raise Transient("sent an HTML page in place of the source")
    elif not re.search(rb"\A\s*%|\\[a-zA-Z]{3}", body):
        raise Transient("sent something that is no source file")
