"""A real package, or the one of this name that epydemix installs would hide it."""
