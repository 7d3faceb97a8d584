"""Models of how measurements stray from the curve of an infinite population."""
