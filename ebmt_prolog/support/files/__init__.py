"""Reading and writing files: atomically, privately, and without losing a person's work."""
