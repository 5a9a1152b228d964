"""Crossref, arXiv and ADS. Every run loads `session` and `wanted`, so those two import nothing that is slow."""
