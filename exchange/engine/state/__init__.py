"""What the engine remembers: orders, books, collars, days, instruments, and their snapshots."""
