"""The fault tree layers of the Open-PSA Model Exchange Format."""

# The names of our own attributes.
# On the outermost element, since the format has no place for a mission time.
MISSION_TIME = "mission-time-hours"
# On a basic event whose law the format could not hold.
HOLDS_AT = "probability-at-hours"
DESCRIPTION = "description"
