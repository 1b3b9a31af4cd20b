"""Other projects' translations. They teach the language, and the user's own decide the terms."""
