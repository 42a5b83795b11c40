"""Countries: their provinces, ages and contacts, and travel estimated from where regions lie."""
