"""From a country, a disease and the first cases to a plan with no measures."""
