"""Presents Petri nets."""
