"""One `Catalog` for each keyed format."""
