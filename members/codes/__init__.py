"""Short codes on orders, and the long codes behind them (Detailed Rules IV § 13, § 13a)."""
