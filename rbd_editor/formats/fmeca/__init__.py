"""FMECA worksheets as tables."""
