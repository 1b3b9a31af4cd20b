"""One sentence to ranked derivations, over resources that never change once they are loaded."""
