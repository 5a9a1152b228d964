"""Crossref's REST API and its XML query, over a list of items."""

import json
import math
import re
from collections import Counter, defaultdict
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from refpipe.online.services import Limit
from tests.standins.server import Request, Response, StandIn

Item = dict[str, Any]
_RESULT = ElementMaker(namespace="http://www.crossref.org/qrschema/2.0")
_COMMON = 300  # a word in more items than this tells little, and would make the search slow


class Holdings:
    """Like the real search, this one returns its best hits however poor they are."""

    def __init__(self, items: list[Item]) -> None:
        self.items = items
        self.by_doi = {item["DOI"].lower(): item for item in items}
        self._postings = defaultdict(list)
        for number, item in enumerate(items):
            for word in _words(_described(item)):
                self._postings[word].append(number)

    def search(self, text: str, rows: int) -> list[Item]:
        scores: dict[int, float] = Counter()
        for word in sorted(_words(text)):
            if len(numbers := self._postings.get(word, ())) <= _COMMON:
                for number in numbers:
                    scores[number] += 5 * math.log(1 + len(self.items) / len(numbers))
        best = sorted(scores, key=lambda number: (-scores[number], number))[:rows]
        return [self.items[number] | {"score": round(scores[number], 3)} for number in best]


class Crossref(StandIn):
    def __init__(self, holdings: Holdings, limit: Limit) -> None:
        super().__init__(limit)
        self.holdings = holdings
        self.longest_page = 1000

    def headers(self) -> dict[str, str]:
        return {
            "x-rate-limit-limit": str(self.limit.requests),
            "x-rate-limit-interval": f"{self.limit.seconds:g}s",
            "x-concurrency-limit": str(self.limit.at_once),
        }

    def answer(self, request: Request) -> Response:
        query, by_doi = request.query, self.holdings.by_doi
        if request.path != "/works":
            item = by_doi.get(request.path.removeprefix("/works/").lower())
            return _message(item) if item else Response("Resource not found.", 404)
        rows, offset = min(int(query.get("rows", 20)), self.longest_page), int(query.get("offset", 0))
        if "filter" in query:
            filters = query["filter"].split(",")
            if not all(name.startswith("doi:") for name in filters):
                return Response('{"status":"failed","message-type":"validation-failure"}', 400)
            items = [by_doi[name[4:]] | {"score": 1.0} for name in reversed(filters) if name[4:] in by_doi]
        else:
            items = self.holdings.search(query["query.bibliographic"], rows)
        fields = query["select"].split(",")
        page = [{name: item[name] for name in fields if name in item} for item in items[offset : offset + rows]]
        return _message({"total-results": len(items), "items": page})


class CrossrefXml(StandIn):
    """Resolves a citation only if it holds the whole title, and answers the queries in reverse order."""

    def __init__(self, holdings: Holdings, limit: Limit) -> None:
        super().__init__(limit)
        self.holdings = holdings

    def answer(self, request: Request) -> Response:
        if "@" not in request.query.get("pid", ""):
            return Response("There is no such user.", 401)
        try:
            batch = etree.fromstring(request.query["qdata"].encode())
        except etree.XMLSyntaxError:
            return Response("Bad Request", 400)
        answers = [self._result(query.get("key"), "".join(query.itertext())) for query in batch.iter("{*}query")]
        return Response(etree.tostring(_RESULT.crossref_result(_RESULT.query_result(_RESULT.body(*answers[::-1])))))

    def _result(self, key: str, text: str) -> etree._Element:
        make, hits = _RESULT, self.holdings.search(text, 1)
        if not hits or not _words(hits[0]["title"][0]) <= _words(text):
            return make.query(make.doi("10.5555/echoed"), key=key, status="unresolved")
        item = hits[0]
        people = [
            make.contributor(make.given_name(name["given"]), make.surname(name["family"]), contributor_role="author")
            for name in item["author"]
        ]
        return make.query(
            make.doi(item["DOI"], type="journal_article"),
            make.journal_title(item["container-title"][0]),
            make.contributors(*people),
            make.volume(item["volume"]),
            make.first_page(item["page"].partition("-")[0]),
            make.year(str(item["issued"]["date-parts"][0][0]), media_type="print"),
            make.article_title(item["title"][0]),
            key=key,
            status="resolved",
        )


def _message(message: Item) -> Response:
    return Response(json.dumps({"status": "ok", "message": message}))


def _described(item: Item) -> str:
    names = [name["family"] for name in item["author"]]
    year = str(item["issued"]["date-parts"][0][0])
    return " ".join([*names, *item["title"], *item["container-title"], item["volume"], item["page"], year])


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w{2,}", text.lower()))
