"""Joins the laws and the engine, and returns typed results."""
