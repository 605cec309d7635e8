"""Watching the market: order-to-trade ratios, alerts, and what the regulator gets."""
