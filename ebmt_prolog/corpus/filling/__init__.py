"""Files with gaps in them, and how drafts are put there safely."""
