"""A tree search and an integer program that place each box themselves, for a few large boxes."""
