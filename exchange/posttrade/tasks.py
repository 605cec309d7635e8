"""Periodic jobs. Each catches up after missed runs and does nothing twice."""
