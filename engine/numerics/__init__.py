"""Solving equations quickly, for many runs at once."""
