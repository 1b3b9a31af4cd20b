"""Weights and confidence, fitted on what the engine makes of held-out examples."""
