"""Tables of inputs: editing, pasting, importing and exporting them."""
