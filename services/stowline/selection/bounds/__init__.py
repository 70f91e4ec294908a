"""The lower bound, and the mixes of containers that have room for the cargo."""
