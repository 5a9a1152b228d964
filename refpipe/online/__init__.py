"""Crossref, arXiv and ADS. Every run loads `candidates`, `reasons`, `session` and `wanted`, which import no client."""
