"""The best redundancy: how many units of which kind each subsystem should have."""
