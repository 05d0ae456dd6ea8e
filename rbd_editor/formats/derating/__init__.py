"""Stresses and derating rules from tables."""
