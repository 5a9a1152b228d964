"""From works and links to the citation graph."""
