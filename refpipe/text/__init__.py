"""Text handling that readers, parsers and matchers share."""
