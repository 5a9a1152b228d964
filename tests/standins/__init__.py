"""HTTP servers on loopback that behave as Crossref, arXiv and ADS are documented to. All that they hold is made up."""
