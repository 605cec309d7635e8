"""Current and periodic reports, and the calendar of an issuer's duties to publish them."""
