"""Penalties, suspension and exclusion (BondSpot Rules § 23g to § 23k), on every market."""
