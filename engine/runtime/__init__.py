"""The cached, bounded way to results."""
