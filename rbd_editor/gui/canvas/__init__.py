"""The canvas: its view, and one small class for each thing the mouse can do."""
