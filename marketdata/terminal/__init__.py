"""The trading terminal's side of the server. The rest is in static/marketdata/terminal."""
