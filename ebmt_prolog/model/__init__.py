"""What a learned model consists of, and the folder that holds it."""
