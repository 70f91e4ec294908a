"""The arrays that the beam search and the rules share."""
