"""Market makers: their agreements, their obligations, and how they keep them."""
