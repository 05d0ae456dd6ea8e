"""Draws a parts list, and brings a drawing up to a revised one."""
