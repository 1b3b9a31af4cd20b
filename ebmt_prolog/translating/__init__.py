"""One direction of a model at work: from a segment to a translation with its proof."""
