"""The phase lag of the Sakaguchi–Kuramoto model, from the mean phase and a fit of R(t)."""
