"""From test and field data to laws."""
