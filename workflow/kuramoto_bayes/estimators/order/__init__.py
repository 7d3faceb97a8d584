"""R(t) with realistic noise, and its uncoupled rivals."""
