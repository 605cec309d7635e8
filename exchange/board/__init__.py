"""Cases, from a draft to a resolution and its effects, and the notices that they give rise to."""
