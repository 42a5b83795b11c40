"""From a grid to a series of reported counts."""
