"""What every layer uses: errors, translation, limits, field metadata and numerics."""
