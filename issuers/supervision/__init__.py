"""What the exchange does about an issuer: requests, orders, penalties and designations."""
