"""A language's habits of writing: numbers, entities, ¿ and ¡, and direction marks.

The model learns and translates plain text, without them. `plain.py` takes them out of a run, and
puts them into its draft as the memory does, or as CLDR does where the memory shows nothing.
"""
