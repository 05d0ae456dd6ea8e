"""Structure alone: compiles a graph into a plan, and runs the plan on arrays of probabilities."""
