"""From series to periods, phases and R(t)."""
