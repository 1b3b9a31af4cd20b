"""The decoder: from one sentence to its ranked candidate translations."""
