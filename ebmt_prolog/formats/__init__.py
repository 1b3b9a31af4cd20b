"""Translators' file formats, read and filled. `registry.py` has a row for each."""
