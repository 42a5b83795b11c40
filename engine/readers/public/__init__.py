"""The public series that the studies draw as dots."""
