"""Forms for whatever is selected, built from the model's field metadata."""
