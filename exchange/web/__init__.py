"""What every page, endpoint and socket shares."""
