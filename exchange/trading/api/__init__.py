"""Trading over REST."""
