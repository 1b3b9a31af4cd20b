"""What the methods share: word alignment, phrase pairs, dictionaries, classes and indexes."""
