"""What a model declares, and its evidence."""
