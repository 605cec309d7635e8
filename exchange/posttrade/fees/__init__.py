"""Fees: the schedule, what each member and issuer owes under it, and their invoices."""
