"""Models of the population: their files, their reduced equations, and their simulator."""
