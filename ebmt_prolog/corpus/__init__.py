"""Translators' files, read as examples and filled with drafts."""
