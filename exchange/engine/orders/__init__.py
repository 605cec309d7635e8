"""Members' commands: checking, entering, modifying and cancelling orders."""
