"""Verdicts on whether two records, two cited works or a preprint and a paper are one work."""
