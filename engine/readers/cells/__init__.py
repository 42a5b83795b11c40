"""From a file's bytes to a grid of cells, and what a cell's words and numbers mean."""
