"""Special trades and what follows a trade: notes, cancellation, fees and surveillance."""
