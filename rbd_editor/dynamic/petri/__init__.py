"""Petri nets as numbers: firing, reachability, the Markov chain, simulation."""
