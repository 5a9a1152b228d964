"""A project folder: its settings, its stored tables and its published results."""
