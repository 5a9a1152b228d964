"""From a bibliography to a verdict on each of its entries."""
