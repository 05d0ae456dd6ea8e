"""Failure modes, effects and criticality analysis."""
