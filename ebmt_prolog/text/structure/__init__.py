"""Parse a message into a skeleton to copy and runs of text to translate."""
