"""The files of other programs: which there are, and what their readers and writers share."""
