"""Undoing trades: on a member's application, or by the Board. And disputes about them."""
