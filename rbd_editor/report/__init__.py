"""Lays sections out on pages, as a PDF or on a printer."""
