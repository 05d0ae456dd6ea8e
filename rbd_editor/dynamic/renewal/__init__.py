"""A unit that fails and is repaired in turn, with any laws."""
