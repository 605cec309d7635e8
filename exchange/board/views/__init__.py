"""The pages of cases, the agenda, the register and notices."""
