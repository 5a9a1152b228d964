"""The works that references are matched against, and their index: from a description to candidates."""
