"""From a plan to the people in each compartment, day by day."""
