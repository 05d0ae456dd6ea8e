"""A block diagram as a fault tree, and a fault tree as a block diagram."""
