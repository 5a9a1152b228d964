"""ADS's search API, which understands here only identifiers and a first author."""

import json
import re
import time
from typing import Any

from refpipe.online.services import Limit
from tests.standins.server import Request, Response, StandIn


class Ads(StandIn):
    def __init__(self, docs: list[dict[str, Any]], token: str, limit: Limit) -> None:
        super().__init__(limit)
        self.docs, self.token, self.quota = docs, token, 5000

    def headers(self) -> dict[str, str]:
        remaining = max(self.quota - len(self.requests), 0)
        return {"X-RateLimit-Remaining": str(remaining), "X-RateLimit-Reset": str(int(time.time()) + 7200)}

    def answer(self, request: Request) -> Response:
        if (given := request.headers.get("authorization")) != f"Bearer {self.token}":
            return Response(json.dumps({"error": f"Unauthorized: {given}"}), 401)
        if len(self.requests) > self.quota:
            self.breaches.append("a request beyond the quota")
            return Response('{"error": "Too many requests"}', 429)
        phrases = set(re.findall(r'"((?:[^"\\]|\\.)*)"', request.query["q"]))
        docs = [
            {name: doc[name] for name in request.query["fl"].split(",") if name in doc}
            for doc in self.docs
            if phrases & {doc["bibcode"], *doc.get("alternate_bibcode", ()), "^" + doc["author"][0].partition(",")[0]}
        ]
        start, rows = int(request.query["start"]), int(request.query["rows"])
        return Response(json.dumps({"response": {"numFound": len(docs), "docs": docs[start : start + rows]}}))
