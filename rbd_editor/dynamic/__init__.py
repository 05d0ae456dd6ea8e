"""State over time: systems in which one failure changes how the other units age."""
