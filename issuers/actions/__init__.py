"""Dividends, rights issues, splits, spin-offs and bonus shares."""
