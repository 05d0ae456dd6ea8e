"""Shares a reliability target out among the items of a table or the blocks of a diagram."""
