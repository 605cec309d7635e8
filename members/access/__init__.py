"""Electronic access, algorithms, Regulation S shares, limits and kill switches."""
