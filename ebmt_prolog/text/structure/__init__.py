"""A message as a skeleton and its runs of text. docs/internals/structure.md has the design."""
