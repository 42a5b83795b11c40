"""Analyses that any model can use."""
