"""The Kuramoto model, its Ott–Antonsen limit and its finite-size fluctuations."""
