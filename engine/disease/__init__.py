"""The one course of illness, and the diseases that a plan can start from."""
