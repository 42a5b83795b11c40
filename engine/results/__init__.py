"""What the engine returns, its encoding, and a figure against its baseline."""
