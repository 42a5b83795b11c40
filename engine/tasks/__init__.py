"""Work that joins several of the other layers."""
