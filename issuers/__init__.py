"""What a listed issuer owes the market: reports, interest tables and corporate actions."""
