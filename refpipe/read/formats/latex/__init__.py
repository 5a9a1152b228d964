"""Bibliographies in LaTeX: single files, the folders of papers, and source archives."""
