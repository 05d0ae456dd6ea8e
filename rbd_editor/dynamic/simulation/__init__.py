"""Monte Carlo simulation of repairable systems, many runs at a time."""
