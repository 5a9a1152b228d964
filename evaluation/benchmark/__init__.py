"""Times whole processes, side by side with their peers. docs/operations.md describes the rows."""
