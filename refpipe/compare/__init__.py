"""Two descriptions of a work, and what agrees and differs between them."""
