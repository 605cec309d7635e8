"""The trading app's pages."""
