"""Scenarios and comparisons as links and files, in every format version."""
