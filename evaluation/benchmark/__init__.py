"""Times whole processes, side by side with their peers. docs/speed.md describes the rows."""
