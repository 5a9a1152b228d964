"""Reference lists in the XML of publishers, and in TEI."""
