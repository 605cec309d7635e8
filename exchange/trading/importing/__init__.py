"""Loading an existing market's instruments from the files that people have."""
