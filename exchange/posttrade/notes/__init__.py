"""Contract notes, and what is drawn from them: statements, obligations and the clearing file."""
