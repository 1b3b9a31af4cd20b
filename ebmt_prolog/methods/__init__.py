"""The five papers, one folder each. No method imports another."""
