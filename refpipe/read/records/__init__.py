"""Files of JSON, XML or tagged lines, cut into their records. Formats give the records a meaning."""
