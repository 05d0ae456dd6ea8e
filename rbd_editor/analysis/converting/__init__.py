"""Block diagrams and fault trees as each other, and as Petri nets."""
