"""What every layer may use: errors, progress, and the paths of our own files."""
