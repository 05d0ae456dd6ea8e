"""Checks the stresses on parts against their ratings and the derating limits."""
