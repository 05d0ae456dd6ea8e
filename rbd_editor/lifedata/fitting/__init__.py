"""Fits life laws to data. `api` is the way in."""
