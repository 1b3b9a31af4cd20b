"""The HTTP protocols and the workbench. See docs/reference/server.md."""
