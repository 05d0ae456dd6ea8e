"""Fault trees: from a graph of gates to a plan."""
