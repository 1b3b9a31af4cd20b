"""Adequacy checks: whether a draft keeps its source's negations and content words."""
