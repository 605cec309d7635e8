"""Membership, brokers, electronic access, market makers and discipline."""
