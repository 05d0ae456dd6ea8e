"""The tab of an FMECA."""
