"""The immutable project, its checks, and the edits on it as pure functions."""
