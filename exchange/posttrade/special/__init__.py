"""Trades outside the order book: blocks, buy-ins and sell-outs, tender offers and buy-backs."""
