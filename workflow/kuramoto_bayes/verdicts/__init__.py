"""What a fit of a recording gives, and whether to rely on it."""
