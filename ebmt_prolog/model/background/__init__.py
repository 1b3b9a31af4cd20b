"""The background: rules and models from other projects' translations."""
