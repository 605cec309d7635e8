"""Interest tables, their deadlines, and redemption."""
