"""A person's review of a file: what may be confirmed, writing it, and taking it back."""
