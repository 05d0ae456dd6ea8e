"""Life and repair laws: R, Q, density, hazard, quantile and sample, on arrays."""
