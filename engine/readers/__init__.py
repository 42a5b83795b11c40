"""Reading users' files and the public series."""
