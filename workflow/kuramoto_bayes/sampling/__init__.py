"""Exchange Monte Carlo for any energy, with evidence and diagnostics. It knows no model."""
