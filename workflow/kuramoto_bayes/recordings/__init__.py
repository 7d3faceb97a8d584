"""From a file as it was saved to R(t), and from a fit to words."""
