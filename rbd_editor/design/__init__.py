"""Finds the design or the plan that meets a target, and applies it to a project."""
