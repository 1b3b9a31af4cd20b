"""What every layer may use: errors, results, progress, safe files and parallel work."""
