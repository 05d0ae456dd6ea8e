"""Markov chains in continuous time: building them from units, and solving them."""
