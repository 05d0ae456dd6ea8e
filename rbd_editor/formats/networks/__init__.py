"""Networks of nodes and links, as other programs keep them, in and out."""
