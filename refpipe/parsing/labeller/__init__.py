"""A linear-chain CRF that finds the fields of a reference in its text."""
