"""One segment to its translation and proof. `pipeline.py` has the whole path."""
