"""Web of Science, in each format in which it exports."""
