"""Keeps the user's work from being lost."""
