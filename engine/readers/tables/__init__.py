"""From a grid to a table with known columns."""
