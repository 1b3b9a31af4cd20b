"""Finding, pairing and loading the examples in any mix of files and folders."""
