"""Becoming a member, its scope, and leaving."""
