"""Lays out a network as a map: nodes near their true places, and straight links."""
