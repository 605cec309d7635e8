"""What happens to a whole instrument: its days, phases, auctions and the chair's decisions."""
