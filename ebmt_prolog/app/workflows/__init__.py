"""Whole jobs that the commands and the server share."""
