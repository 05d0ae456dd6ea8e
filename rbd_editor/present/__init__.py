"""Turns results into sections, which the docks, the terminal and the PDF all render."""
