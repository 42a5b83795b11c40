"""Figures to start from, each with its source: eight diseases, the measures' strengths, and what a place is like."""
