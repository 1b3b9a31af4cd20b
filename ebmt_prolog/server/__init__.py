"""The HTTP protocols and the workbench. See docs/server.md."""
