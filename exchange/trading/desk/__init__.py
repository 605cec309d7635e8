"""The desk of the chair of the session: live oversight of every market, and rulings on it."""
