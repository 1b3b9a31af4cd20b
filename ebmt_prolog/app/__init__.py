"""Whole jobs, for the commands and the server, and the server itself."""
