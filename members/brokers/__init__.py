"""Supervising brokers, the register of brokers, and BondSpot's certificates and terminals."""
