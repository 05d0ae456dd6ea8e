"""Parts-count prediction: the rates of all the parts, with their factors, added up."""
