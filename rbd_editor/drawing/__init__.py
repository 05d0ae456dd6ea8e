"""Graphics items, plots and the theme, shared by the canvas, the report and image export."""
