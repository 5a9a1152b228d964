"""The project's inputs: each file or arXiv paper is read once, and their rows are then gathered."""
