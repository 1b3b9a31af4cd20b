"""What `add` and `forget` do: an overlay on the learned resources, which stay as they are."""
