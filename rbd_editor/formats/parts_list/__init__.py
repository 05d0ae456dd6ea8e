"""Bills of materials with failure rates, in and out."""
