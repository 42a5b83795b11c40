"""What every layer uses: errors, limits, paths, numbers and dates in prose, and safe JSON."""
