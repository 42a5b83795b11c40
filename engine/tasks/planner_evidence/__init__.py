"""The planner beside answers from elsewhere, recomputed for the Evidence page and `epiroute verify`."""
