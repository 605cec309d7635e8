"""How an accepted order trades, rests, waits or halts trading."""
