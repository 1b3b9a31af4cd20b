"""What is known about words: dictionaries, the thesaurus and word links."""
