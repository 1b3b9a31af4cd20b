"""Tokenising and detokenising, placeholders and markup, and language codes."""
