"""The analyses of Petri nets."""
