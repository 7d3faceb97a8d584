"""R(t) with realistic noise, and its uncoupled null models."""
