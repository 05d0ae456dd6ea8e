"""Accelerated tests: a stress changes the scale of time, and leaves the law's shape alone."""
