"""Finds the cheapest improvement of blocks that brings a system to its target."""
