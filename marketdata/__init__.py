"""Live quotes and candles, for anyone."""
