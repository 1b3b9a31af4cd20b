"""Whether a translation says what its source says, as far as the corpus can tell."""
