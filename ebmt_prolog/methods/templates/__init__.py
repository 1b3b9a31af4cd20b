"""The template record, its text syntax and its Prolog form."""
